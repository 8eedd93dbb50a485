use crate::scenarios::staircase::Tariff;
use sdors_knapsack::lanes::Lanes;
use sdors_model::PatientId;

#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    pub patient: PatientId,
    /// Its place in the [tray](super::tray::Tray), which is how many can come after it.
    pub place: u32,
    pub profit: f32,
    pub cost: f32,
    /// Under the latest tariff.
    pub score: f32,
    /// Under the tariff that bounded the frame best.
    pub best_score: f32,
    /// A bound on the gain with this candidate as the only newcomer.
    pub alone: f32,
    /// A bound on the gain with this candidate as the first of two or more.
    pub leading: f32,
}

/// One list of the search, with the patients who may still join it.
#[derive(Debug, Clone, Default)]
pub(super) struct Frame {
    pub candidates: Vec<Candidate>,
    pub tariffs: Vec<Tariff>,
    /// The `λ` and head of the tariff that bounded the frame best.
    pub best_lambda: Vec<Lanes>,
    pub best_head: f32,
    /// The gain that a list with two or more newcomers must beat.
    pub cutoff: f32,
    pub next: usize,
}

impl Frame {
    /// Applies the latest scores to each candidate's bounds, and drops those who are in no list above the
    /// cutoff. Returns the bound under this tariff on lists with two or more newcomers.
    #[inline(always)]
    pub fn tighten(&mut self, head: f32, cutoff: f32) -> f32 {
        // The best sum of scores over one or more later candidates, and over any number of them.
        let (mut some, mut any) = (f64::NEG_INFINITY, 0.0);
        let mut bound = f32::NEG_INFINITY;
        for candidate in self.candidates.iter_mut().rev() {
            let (alone, score) = (head + candidate.score, f64::from(candidate.score));
            let leading = alone + some as f32;
            candidate.alone = if alone < candidate.alone { alone } else { candidate.alone };
            candidate.leading = if leading < candidate.leading { leading } else { candidate.leading };
            bound = if leading > bound { leading } else { bound };
            some = if score + any > some { score + any } else { some };
            any += if score > 0.0 { score } else { 0.0 };
        }
        let needed = cutoff - (head + any as f32);
        self.candidates.retain(|candidate| candidate.score.min(0.0) > needed);
        if self.candidates.iter().all(|candidate| candidate.leading <= self.cutoff) {
            f32::NEG_INFINITY
        } else {
            bound
        }
    }

    #[inline(always)]
    pub fn keep_tariff(&mut self, head: f32) {
        self.best_head = head;
        self.best_lambda.clear();
        self.best_lambda.extend(self.tariffs.iter().map(|tariff| tariff.lambda));
        self.candidates.iter_mut().for_each(|candidate| candidate.best_score = candidate.score);
    }
}
