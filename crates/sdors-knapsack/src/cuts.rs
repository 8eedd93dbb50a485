use crate::Knapsack;
use crate::frontier::Frontier;

/// The inequality `Q ≥ constant + Σ coefficients[p]·x[p]`, with one coefficient for each case of a knapsack.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// The right-hand side for an empty room.
    pub constant: f64,
    /// What each case adds to it.
    pub coefficients: Vec<f64>,
}

impl Cut {
    /// A cut from its fields.
    pub fn new(constant: f64, coefficients: Vec<f64>) -> Self {
        Self { constant, coefficients }
    }

    /// The right-hand side at a point `x`, which may be fractional.
    pub fn at(&self, x: &[f64]) -> f64 {
        self.constant + self.coefficients.iter().zip(x).map(|(a, x)| a * x).sum::<f64>()
    }

    /// The right-hand side at a list.
    pub fn at_list(&self, list: &[usize]) -> f64 {
        self.constant + list.iter().map(|&case| self.coefficients[case]).sum::<f64>()
    }
}

/// A family of Benders optimality cuts: a map from a list `x̂` to an affine function that is at most the
/// recourse `Q(x)` at every binary `x`. The family is *exact* if that function equals `Q` at `x̂`.
pub trait CutFamily {
    /// The family's cut at a list.
    fn cut(&self, knapsack: &Knapsack, list: &[usize]) -> Cut;
}

/// The paper's logic-based cut `Q ≥ Q̄ − Σ_{p in list} c[p]·(1 − x[p])`. Exact.
#[derive(Debug, Clone, Copy, Default)]
pub struct Lbbd;

impl CutFamily for Lbbd {
    fn cut(&self, knapsack: &Knapsack, list: &[usize]) -> Cut {
        let mut cut = Cut::new(knapsack.solve(list).cost, vec![0.0; knapsack.costs().len()]);
        for &case in list {
            cut.coefficients[case] = knapsack.costs()[case];
            cut.constant -= knapsack.costs()[case];
        }
        cut
    }
}

/// [`Lbbd`] with coefficients for the cases outside the list too. Exact, and never weaker.
///
/// Each way to keep part of the list has a loss against the best way, and spare time `r`. An outsider
/// is either cancelled, or pays a share of the loss of a way that has room for it: all of it if no
/// other outsider fits beside it, and `T/r` otherwise. The shares in one room sum to at most 1.
#[derive(Debug, Clone, Copy, Default)]
pub struct LiftedLbbd;

impl CutFamily for LiftedLbbd {
    fn cut(&self, knapsack: &Knapsack, list: &[usize]) -> Cut {
        let mut cut = Lbbd.cut(knapsack, list);
        let mut frontier = Frontier::default();
        let ways = frontier.build(knapsack.cases(list), knapsack.capacity());
        let best = ways.last().map_or(0.0, |way| way.cost);
        let minutes = |case: usize| u32::from(knapsack.minutes()[case]);
        let mut outsiders: Vec<usize> =
            (0..knapsack.costs().len()).filter(|case| !list.contains(case)).collect();
        outsiders.sort_by_key(|&case| minutes(case));
        for &case in &outsiders {
            let shortest_other = outsiders.iter().find(|&&other| other != case).map(|&other| minutes(other));
            let shares = ways.iter().filter_map(|way| {
                let spare = u32::from(knapsack.capacity()) - way.used;
                let left = spare.checked_sub(minutes(case))?;
                let alone = shortest_other.is_none_or(|other| other > left);
                Some(
                    (way.cost - best) * if alone { 1.0 } else { f64::from(minutes(case)) / f64::from(spare) },
                )
            });
            cut.coefficients[case] = shares.fold(knapsack.costs()[case], f64::min);
        }
        cut
    }
}

/// The classical Benders cut of the LP relaxation, `Q ≥ Σ min(c[p], λ·T[p])·x[p] − λ·B`, which is valid
/// for every price of a minute `λ ≥ 0`. Not exact: at the critical ratio it equals the relaxation's value.
#[derive(Debug, Clone, Copy, Default)]
pub struct Classical;

impl Classical {
    /// The cut that is highest at a point `x`, which may be fractional, for `rooms` rooms pooled into one.
    /// Its constant is for a single room, `−λ·B`.
    pub fn at(knapsack: &Knapsack, x: &[f64], rooms: f64) -> Cut {
        let ratio = |case: usize| knapsack.costs()[case] / f64::from(knapsack.minutes()[case]);
        let mut booked: Vec<usize> = (0..x.len()).filter(|&case| x[case] > 0.0).collect();
        booked.sort_by(|&a, &b| ratio(b).total_cmp(&ratio(a)));
        let mut left = rooms * f64::from(knapsack.capacity());
        let critical = booked.into_iter().find(|&case| {
            left -= x[case] * f64::from(knapsack.minutes()[case]);
            left < 0.0
        });
        let price = critical.map_or(0.0, ratio);
        let each = knapsack.costs().iter().zip(knapsack.minutes());
        let coefficients = each.map(|(cost, &minutes)| cost.min(price * f64::from(minutes))).collect();
        Cut::new(-price * f64::from(knapsack.capacity()), coefficients)
    }

    /// The paper's subproblem relaxation: the cut at the lowest ratio `c/T` of all cases.
    pub fn relaxation(knapsack: &Knapsack) -> Cut {
        let ratios =
            knapsack.costs().iter().zip(knapsack.minutes()).map(|(cost, &minutes)| cost / f64::from(minutes));
        let price = ratios.reduce(f64::min).unwrap_or(0.0);
        let coefficients = knapsack.minutes().iter().map(|&minutes| price * f64::from(minutes)).collect();
        Cut::new(-price * f64::from(knapsack.capacity()), coefficients)
    }
}

impl CutFamily for Classical {
    fn cut(&self, knapsack: &Knapsack, list: &[usize]) -> Cut {
        let mut x = vec![0.0; knapsack.costs().len()];
        list.iter().for_each(|&case| x[case] = 1.0);
        Self::at(knapsack, &x, 1.0)
    }
}
