use sdors_search::Tracker;

/// Passes the tree's state to the tracker, and says whether to go on.
pub(crate) fn report(tracker: &Tracker, search: sdors_scip::Search) -> bool {
    tracker.count(|stats| stats.nodes = search.nodes);
    search.bound.into_iter().for_each(|bound| tracker.prove(bound));
    !tracker.expired() && !tracker.gap_reached()
}
