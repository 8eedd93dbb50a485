//! The candidates who earn most for the time that they take. Good lists are nearly always among the first few
//! dozen, however long the waiting list is. This only steers.

use crate::line_up::{Offer, slack_per_variance};
use crate::model::{Case, InOrder, Room};

/// About the share of a room's day that a case takes, with the slack that it needs.
pub fn share_of_day(case: Case, room: Room) -> f64 {
    (case.load + slack_per_variance(room, 1.0) * case.variance) / room.minutes as f64
}

#[derive(Clone, Copy)]
struct Ranked {
    offer: Offer,
    share: f64,
    /// The profit for a whole day of such cases, blurred.
    rate: f64,
}

/// Offers in falling order of profit for their share of the day.
pub struct Shortlist(Vec<Ranked>);

impl Shortlist {
    /// The best `count` of those with a profit and a chance to start. Each one's rate is multiplied by `blur`, which
    /// can vary the choice.
    pub fn new(
        model: &InOrder,
        room: Room,
        offers: impl Iterator<Item = Offer>,
        count: usize,
        mut blur: impl FnMut() -> f64,
    ) -> Self {
        let longest = (room.minutes + model.longest_turnover()) as f64;
        let rank = |offer: Offer| {
            let case = model.case(offer.patient);
            let share = share_of_day(case, room);
            (offer.profit > 0.0 && case.load <= longest).then(|| Ranked {
                offer,
                share,
                rate: blur() * offer.profit / share,
            })
        };
        let mut ranked: Vec<Ranked> = offers.filter_map(rank).collect();
        let falling =
            |a: &Ranked, b: &Ranked| b.rate.total_cmp(&a.rate).then(a.offer.patient.cmp(&b.offer.patient));
        if ranked.len() > count {
            ranked.select_nth_unstable_by(count, falling);
            ranked.truncate(count);
        }
        ranked.sort_unstable_by(falling);
        Self(ranked)
    }

    /// The best first.
    pub fn offers(&self) -> impl Iterator<Item = Offer> {
        self.0.iter().map(|ranked| ranked.offer)
    }

    /// How many of the best fill a day.
    fn cases_in_a_day(&self) -> usize {
        let filled = self.0.iter().scan(0.0, |filled, ranked| {
            *filled += ranked.share;
            Some(*filled)
        });
        filled.take_while(|&filled| filled <= 1.0).count()
    }

    /// How many of its middle length make a day.
    pub fn usual_cases(&self) -> f64 {
        let mut shares: Vec<f64> = self.0.iter().map(|ranked| ranked.share).collect();
        shares.sort_unstable_by(f64::total_cmp);
        shares.get(shares.len() / 2).map_or(0.0, |share| share.recip())
    }

    /// The rate of the best that is left once a day is full, or 0 if all fit.
    pub fn break_even_rate(&self) -> f64 {
        self.0.get(self.cases_in_a_day()).map_or(0.0, |ranked| ranked.rate)
    }
}
