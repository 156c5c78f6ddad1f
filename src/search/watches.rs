//! The watch lists of all literals, in one pool (as in Kissat).
//!
//! A long unrolling does not fit the caches. Packed in the order of their literals, the lists of one
//! instant lie together, where separate allocations would be scattered.

use std::ops::Range;

use super::Lit;
use super::clauses::ClauseRef;

/// A clause to visit when the watched literal turns false, unless `blocker` is true.
#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub blocker: Lit,
    pub clause: ClauseRef,
}

const UNUSED: Watch = Watch { blocker: Lit::TRUE, clause: ClauseRef::BINARY };

#[derive(Clone, Copy, Default)]
struct List {
    start: u32,
    length: u32,
    capacity: u32,
}

#[derive(Default)]
pub(super) struct Watches {
    /// By watched literal.
    lists: Vec<List>,
    pub pool: Vec<Watch>,
    /// The pool's length when it was last packed.
    packed: usize,
}

impl Watches {
    pub fn add_var(&mut self) {
        self.lists.extend([List::default(); 2]);
    }

    pub fn list_count(&self) -> usize {
        self.lists.len()
    }

    /// Where the list lies in the pool. It stays there while other lists grow.
    #[inline]
    pub fn place(&self, watched: Lit) -> Range<usize> {
        let List { start, length, .. } = self.lists[watched.index()];
        start as usize..start as usize + length as usize
    }

    #[inline]
    pub fn push(&mut self, watched: Lit, watch: Watch) {
        if self.lists[watched.index()].length == self.lists[watched.index()].capacity {
            self.grow(watched);
        }
        let list = &mut self.lists[watched.index()];
        self.pool[list.start as usize + list.length as usize] = watch;
        list.length += 1;
    }

    /// Removes the watches at `gap`, which lies within the list.
    #[inline]
    pub fn remove(&mut self, watched: Lit, gap: Range<usize>) {
        let end = self.place(watched).end;
        if gap.end < end {
            self.pool.copy_within(gap.end..end, gap.start);
        }
        self.lists[watched.index()].length -= gap.len() as u32;
    }

    pub fn retain(&mut self, mut is_kept: impl FnMut(Lit, Watch) -> bool) {
        for watched in (0..self.lists.len() as u32).map(Lit) {
            let place = self.place(watched);
            let mut kept = place.start;
            for at in place.clone() {
                self.pool[kept] = self.pool[at];
                kept += usize::from(is_kept(watched, self.pool[at]));
            }
            self.remove(watched, kept..place.end);
        }
    }

    /// Packs the lists once those that have moved make up much of the pool.
    pub fn pack_if_scattered(&mut self) {
        if self.pool.len() > self.packed + self.packed / 2 + 1024 {
            self.pack();
        }
    }

    pub fn pack(&mut self) {
        let mut pool = Vec::with_capacity(self.pool.len());
        for list in &mut self.lists {
            let (start, length) = (offset(&pool), list.length as usize);
            pool.extend_from_slice(&self.pool[list.start as usize..][..length]);
            pool.extend(std::iter::repeat_n(UNUSED, length.div_ceil(4)));
            *list = List { start, length: list.length, capacity: offset(&pool) - start };
        }
        (self.packed, self.pool) = (pool.len(), pool);
    }

    #[cold]
    fn grow(&mut self, watched: Lit) {
        let (place, start) = (self.place(watched), offset(&self.pool));
        self.pool.extend_from_within(place.clone());
        self.pool.extend(std::iter::repeat_n(UNUSED, place.len().max(2)));
        let list = &mut self.lists[watched.index()];
        (list.start, list.capacity) = (start, offset(&self.pool) - start);
    }
}

fn offset(pool: &[Watch]) -> u32 {
    u32::try_from(pool.len()).expect("the watches fit in 32 GiB")
}
