//! Variables by their latest conflict (move-to-front; Biere and Fröhlich, "Evaluating CDCL
//! variable scoring schemes"). Every variable ahead of the cursor has a value.

use super::Var;

/// The list is a ring through variable 0, which is always true and so is never decided.
const END: Var = Var(0);

#[derive(Clone, Copy)]
struct Link {
    ahead: Var,
    behind: Var,
    /// Larger towards the front.
    stamp: i64,
}

pub(super) struct Queue {
    links: Vec<Link>,
    cursor: Var,
    front_stamp: i64,
    back_stamp: i64,
}

impl Default for Queue {
    fn default() -> Queue {
        Queue { links: Vec::new(), cursor: END, front_stamp: 0, back_stamp: 0 }
    }
}

impl Queue {
    /// The variable is not in the list yet.
    pub fn add_var(&mut self) {
        self.links.push(Link { ahead: END, behind: END, stamp: i64::MIN });
    }

    /// New variables wait at the back, so that an unrolling is first decided from its start.
    pub fn push_back(&mut self, var: Var) {
        self.back_stamp -= 1;
        self.links[var.index()].stamp = self.back_stamp;
        self.link(var, self.links[END.index()].ahead, END);
        self.reopen(var);
    }

    #[inline]
    pub fn reopen(&mut self, var: Var) {
        if self.links[var.index()].stamp > self.links[self.cursor.index()].stamp {
            self.cursor = var;
        }
    }

    pub fn rewind(&mut self) {
        self.cursor = self.links[END.index()].behind;
    }

    #[inline]
    pub fn first(&mut self, is_open: impl Fn(Var) -> bool) -> Option<Var> {
        while self.cursor != END && !is_open(self.cursor) {
            self.cursor = self.links[self.cursor.index()].behind;
        }
        (self.cursor != END).then_some(self.cursor)
    }

    /// Moves assigned variables to the front, keeping their order.
    pub fn bump(&mut self, vars: &mut [Var]) {
        vars.sort_unstable_by_key(|var| self.links[var.index()].stamp);
        for &var in vars.iter() {
            let Link { ahead, behind, stamp } = self.links[var.index()];
            if stamp == i64::MIN {
                continue;
            }
            if self.cursor == var {
                self.cursor = behind;
            }
            self.links[ahead.index()].behind = behind;
            self.links[behind.index()].ahead = ahead;
            self.front_stamp += 1;
            self.links[var.index()].stamp = self.front_stamp;
            self.link(var, END, self.links[END.index()].behind);
        }
    }

    fn link(&mut self, var: Var, ahead: Var, behind: Var) {
        self.links[var.index()].ahead = ahead;
        self.links[var.index()].behind = behind;
        self.links[ahead.index()].behind = var;
        self.links[behind.index()].ahead = var;
    }
}
