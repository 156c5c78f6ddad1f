//! Basis reduction after Lenstra, Lenstra and Lovász, to find variables worth splitting on.
//!
//! Where coefficients are large, a region can be long in every variable and yet thin in some
//! combination of them. Reducing the integer variables' basis, with each row weighted by how
//! narrow it is, makes those combinations the last variables (Aardal, Hurkens and Lenstra). All
//! steps are unimodular, so the weights affect only speed.

use super::cube::bounded_rows;
use super::simplex::Reason;
use super::system::{Row, Substitution, System};
use super::value::{Value, Var, coefficient, cost, nearest};
use crate::logic::Number;
use crate::search::{Budget, Stop};

/// How many times wider than any bounded direction an unbounded one is taken to be.
const OPEN_WIDTH: i64 = 1000;

/// The Gram-Schmidt form of a basis: vector `i` is its orthogonal part plus `shares[i][j]` times
/// each earlier one's.
#[derive(Default)]
struct Orthogonal {
    shares: Vec<Vec<Number>>,
    squares: Vec<Number>,
}

impl Orthogonal {
    /// Appends a vector, given its inner products with the earlier ones and with itself.
    fn push(&mut self, mut products: Vec<Number>, budget: &mut Budget) -> Result<(), Stop> {
        let mut square = products.pop().expect("its product with itself");
        let mut shares = Vec::new();
        for j in 0..products.len() {
            for i in 0..j {
                budget.spend(cost(&self.shares[j][i], &products[i]))?;
                products[j] = &products[j] - &self.shares[j][i] * &products[i];
            }
            shares.push(&products[j] / &self.squares[j]);
            square -= &(&shares[j] * &products[j]);
        }
        self.shares.push(shares);
        self.squares.push(square);
        Ok(())
    }

    /// Takes `times` vector `j` from the later vector `k`.
    fn subtract(&mut self, k: usize, j: usize, times: &Number) {
        for i in 0..j {
            self.shares[k][i] = &self.shares[k][i] - times * &self.shares[j][i];
        }
        self.shares[k][j] -= times;
    }

    /// Swaps vectors `k - 1` and `k` if that shortens the orthogonal part of the first enough.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let old = self.shares[k][k - 1].clone();
        let square = &self.squares[k] + &old * &old * &self.squares[k - 1];
        if &square * Number::from(4) >= &self.squares[k - 1] * Number::from(3) {
            return false;
        }
        let ratio = &self.squares[k - 1] / &square;
        let new = &old * &ratio;
        (self.squares[k - 1], self.squares[k]) = (square, &self.squares[k] * ratio);
        self.shares[k].pop();
        self.shares.swap(k - 1, k);
        self.shares[k].push(new.clone());
        for row in &mut self.shares[k + 1..] {
            let second = &row[k - 1] - &old * &row[k];
            (row[k - 1], row[k]) = (&row[k] + &new * &second, second);
        }
        true
    }
}

impl System {
    /// Reduces the basis of the integer variables, and lists them thinnest first.
    pub fn reduce_basis(&mut self, budget: &mut Budget) -> Result<Vec<Var>, Stop> {
        // The reals come first and stay there, so only what they cannot make up for counts.
        let mut basis = self.live_variables();
        basis.sort_by_key(|&var| self.integer[var]);
        let reals = basis.partition_point(|&var| !self.integer[var]);
        let mut form = self.orthogonal(&basis, budget)?;
        let mut k = reals + 1;
        while k < basis.len() {
            let step = cost(&form.squares[k], &form.squares[k - 1]);
            for j in (reals..k).rev() {
                let times = nearest(&form.shares[k][j]);
                if !times.is_zero() {
                    budget.spend(step * (j + 1) / 2)?;
                    form.subtract(k, j, &times);
                    let mut sum = vec![(basis[j], Number::ONE), (basis[k], -times)];
                    sum.sort_unstable_by_key(|term| term.0);
                    self.substitute(Substitution::linear(basis[j], sum), None, budget)?;
                }
            }
            budget.spend(step * (4 + basis.len()))?;
            if form.swap_if_shorter(k) {
                basis.swap(k - 1, k);
                k = (k - 1).max(reals + 1);
            } else {
                k += 1;
            }
        }
        Ok(basis.drain(reals..).rev().collect())
    }

    fn orthogonal(&self, basis: &[Var], budget: &mut Budget) -> Result<Orthogonal, Stop> {
        let widths = self.widths(budget)?;
        let widest = widths.iter().flatten().max().unwrap_or(&Number::ONE);
        let open = widest * Number::from(OPEN_WIDTH);
        let largest =
            |row: &Row| row.sum.iter().map(|term| term.1.abs()).fold(Number::ONE, Number::max);
        let mut places = vec![usize::MAX; self.integer.len()];
        let mut form = Orthogonal::default();
        for (place, &var) in basis.iter().enumerate() {
            places[var] = place;
            let mut products = vec![Number::ZERO; place];
            // This keeps the form definite where the rows leave a direction free.
            products.push(Number::ONE);
            for &index in &self.occurrences[var] {
                let row = &self.rows[index];
                let weight = match &widths[index] {
                    Some(width) => (&open / width).floor(),
                    None => Number::ONE / largest(row).ceil(),
                };
                let own = coefficient(&row.sum, var).expect("it occurs there") * &weight * &weight;
                for (other, factor) in row.sum.iter().filter(|term| places[term.0] <= place) {
                    budget.spend(cost(&own, factor))?;
                    products[places[*other]] += &(&own * factor);
                }
            }
            budget.spend(place)?;
            form.push(products, budget)?;
        }
        Ok(form)
    }

    /// Roughly how far each row's sum can get from its bound, and `None` if there is no end to it.
    fn widths(&self, budget: &mut Budget) -> Result<Vec<Option<Number>>, Stop> {
        let mut widths = vec![None; self.rows.len()];
        let Ok(mut simplex) = self.simplex(|_, _, limit| limit.clone(), budget)? else {
            return Ok(widths);
        };
        for index in bounded_rows(self, budget)? {
            let row = &self.rows[index];
            let Some((side, limit)) = row.limits().next().filter(|_| !row.sum.is_empty()) else {
                continue;
            };
            let (var, factor) = simplex.variable_for(&row.sum);
            let mut width = row.width().map_or(Number::ONE, |width| width.real + Number::ONE);
            loop {
                budget.spend(20 * cost(&width, &factor))?;
                let far = &(limit - &Value::from(&width * side.sign())) * &(Number::ONE / &factor);
                let mark = simplex.mark();
                let reached =
                    simplex.restrict(var, side.times(&factor), &far, Reason::Held).is_ok()
                        && simplex.check(budget)?.is_none();
                simplex.undo(mark);
                if !reached {
                    break;
                }
                width = width * Number::from(4);
            }
            widths[index] = Some(width);
        }
        Ok(widths)
    }
}
