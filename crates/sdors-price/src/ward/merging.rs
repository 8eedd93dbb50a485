//! Which endings share one bound.
//!
//! The bound of a group is the highest of its members' gains at each time, as if the ending were chosen after
//! seeing the clock. That flatters the group. So endings are grouped where the references say that it flatters
//! little, or where the group stays far from the threshold all the same. Any grouping gives a true bound.

use super::references::{Match, References};
use fearless_simd::{Simd, dispatch};
use sdors_ward::steps::Cells;

/// A group may use up this share of the distance from its best member to the threshold.
const SHARE_OF_SLACK: f32 = 0.15;
/// The first and the least flattery allowed besides, as shares of the threshold.
const FIRST_FLATTERY: f32 = 1e-4;
const LEAST_FLATTERY: f32 = 1e-6;
/// The factors by which that rises while there are too many groups, and falls after each use.
const RISE: f32 = 1.6;
const FALL: f32 = 0.8;
/// An ending is tried in the groups that suit a reference this close to its own; a narrow diagram looks further.
const LEAST_REACH: usize = 3;

struct Group {
    sketch: Cells,
    /// The highest score that it may reach.
    limit: f32,
    members: Vec<usize>,
}

/// Groups endings stage after stage, and adapts the flattery that it allows to the width.
pub(super) struct Merger {
    width: usize,
    threshold: f32,
    scale: f32,
    flattery: f32,
}

impl Merger {
    pub fn new(width: usize, threshold: f64) -> Self {
        let scale = (threshold.abs() as f32).max(1.0);
        Self { width, threshold: threshold as f32, scale, flattery: FIRST_FLATTERY * scale }
    }

    /// At most `width` groups of positions in `sketches`.
    pub fn group(&mut self, sketches: &[&Cells], references: &References) -> Vec<Vec<usize>> {
        let mut ranked: Vec<(usize, Match)> =
            sketches.iter().map(|sketch| references.best_match(sketch)).enumerate().collect();
        ranked.sort_unstable_by(|(a, one), (b, other)| other.score.total_cmp(&one.score).then(a.cmp(b)));
        loop {
            let groups =
                dispatch!(references.level(), simd => self.try_grouping(simd, sketches, &ranked, references));
            if let Some(groups) = groups {
                self.flattery = (FALL * self.flattery).max(LEAST_FLATTERY * self.scale);
                return groups.into_iter().map(|group| group.members).collect();
            } else if !self.flattery.is_finite() {
                return vec![(0..sketches.len()).collect()];
            }
            self.flattery *= RISE;
        }
    }

    /// Puts each ending, the best first, into a group that it does not lift past its limit. Nothing if that
    /// takes too many groups.
    #[inline(always)]
    fn try_grouping<S: Simd>(
        &self,
        simd: S,
        sketches: &[&Cells],
        ranked: &[(usize, Match)],
        references: &References,
    ) -> Option<Vec<Group>> {
        let reach = (references.len() / self.width).max(LEAST_REACH);
        let mut groups: Vec<Group> = Vec::new();
        let mut by_reference: Vec<Vec<usize>> = vec![Vec::new(); references.len()];
        'endings: for &(index, Match { reference, score }) in ranked {
            let sketch = sketches[index];
            let near = reference.saturating_sub(reach)..=(reference + reach).min(references.len() - 1);
            let neighbours = near.filter(|&other| other != reference);
            for other in [reference].into_iter().chain(neighbours) {
                for &at in by_reference[other].iter().rev() {
                    let group = &mut groups[at];
                    if references.score_of_either(simd, reference, sketch, &group.sketch) > group.limit
                        || references.score_of_either(simd, other, sketch, &group.sketch) > group.limit
                    {
                        continue;
                    }
                    group.sketch.raise(simd, sketch);
                    group.members.push(index);
                    continue 'endings;
                }
            }
            if groups.len() == self.width {
                return None;
            }
            by_reference[reference].push(groups.len());
            let limit = score + SHARE_OF_SLACK * (self.threshold - score).max(0.0) + self.flattery;
            groups.push(Group { sketch: *sketch, limit, members: vec![index] });
        }
        Some(groups)
    }
}
