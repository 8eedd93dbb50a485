//! A positive ratio as a product of factors, one for each class that a case is in, each drawn towards 1.

const SWEEPS: usize = 3;
/// The overall factor is drawn towards 1 as if by this many cases.
const OVERALL_PULL: f64 = 10.0;
/// A class's is drawn as if by this many, until the classes show how far they differ.
const USUAL_PULL: f64 = 20.0;
/// That counts as this many classes.
const WEIGHT_OF_USUAL: f64 = 5.0;

/// One case's ratio, and its class of each kind.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Observation<const KINDS: usize> {
    pub classes: [usize; KINDS],
    pub ratio: f64,
}

#[derive(Debug)]
pub(crate) struct Factors<const KINDS: usize> {
    overall: f64,
    /// By kind and class. A class past the end has had no case.
    of_class: [Vec<f64>; KINDS],
}

/// The ratios of one class.
#[derive(Clone, Copy, Default)]
struct Sums {
    cases: f64,
    ratios: f64,
    squares: f64,
}

impl<const KINDS: usize> Factors<KINDS> {
    /// Each kind in turn takes up what the others leave.
    pub fn fit(mut left: Vec<Observation<KINDS>>) -> Self {
        let total: f64 = left.iter().map(|seen| seen.ratio).sum();
        let overall = (total + OVERALL_PULL) / (left.len() as f64 + OVERALL_PULL);
        left.iter_mut().for_each(|seen| seen.ratio /= overall);
        let ones = |kind: usize| vec![1.0; left.iter().map(|seen| seen.classes[kind] + 1).max().unwrap_or(0)];
        let mut of_class: [Vec<f64>; KINDS] = std::array::from_fn(ones);
        for kind in (0..SWEEPS).flat_map(|_| 0..KINDS) {
            let mut sums = vec![Sums::default(); of_class[kind].len()];
            for seen in &mut left {
                seen.ratio *= of_class[kind][seen.classes[kind]];
                let class = &mut sums[seen.classes[kind]];
                class.cases += 1.0;
                class.ratios += seen.ratio;
                class.squares += seen.ratio * seen.ratio;
            }
            let pull = pull(&sums);
            of_class[kind] = sums.iter().map(|class| (class.ratios + pull) / (class.cases + pull)).collect();
            left.iter_mut().for_each(|seen| seen.ratio /= of_class[kind][seen.classes[kind]]);
        }
        Self { overall, of_class }
    }

    pub fn product(&self, classes: [usize; KINDS]) -> f64 {
        let factors = self.of_class.iter().zip(classes).filter_map(|(factors, class)| factors.get(class));
        self.overall * factors.product::<f64>()
    }
}

/// Bühlmann's constant: the variance within classes over that between them.
fn pull(classes: &[Sums]) -> f64 {
    let used = || classes.iter().filter(|class| class.cases > 0.0);
    let (count, cases) = (used().count() as f64, used().map(|class| class.cases).sum::<f64>());
    let within =
        used().map(|class| class.squares - class.ratios.powi(2) / class.cases).sum::<f64>() / (cases - count);
    if !within.is_normal() || within < 0.0 {
        return USUAL_PULL;
    }
    let scatter: f64 = used().map(|class| (class.ratios - class.cases).powi(2) / class.cases).sum();
    let between = (scatter - count * within).max(0.0) / cases;
    (count + WEIGHT_OF_USUAL) / (count * between / within + WEIGHT_OF_USUAL / USUAL_PULL)
}
