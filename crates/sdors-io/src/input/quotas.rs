//! Fixed bookings always stay, even where they pass their surgeon's minutes.

use super::calendar::Calendar;
use sdors_model::Instance;
use sdors_table::Fault;
use std::path::Path;

/// The instance with each such quota raised to what its fixed bookings take, so that nobody else is added. Each gets a
/// warning, which is laid to `file`.
pub(super) fn allow_for_fixed_bookings(
    instance: Instance,
    calendar: &Calendar,
    file: &Path,
    warnings: &mut Vec<Fault>,
) -> Result<Instance, Fault> {
    let mut teams = instance.teams().clone();
    for (quota, needed) in teams
        .quotas
        .iter_mut()
        .zip(instance.fixed_minutes())
        .filter(|(quota, needed)| *needed > quota.minutes)
    {
        let (name, day) = (&teams.surgeons[quota.surgeon.0].name, calendar.label_in_text(quota.day));
        let cause = format!(
            "the fixed bookings of surgeon {name} on {day} take {needed} minutes, over their {}; those stay, and nobody is added",
            quota.minutes
        );
        warnings.push(Fault::new(file, cause));
        quota.minutes = needed;
    }
    if teams == *instance.teams() {
        Ok(instance)
    } else {
        instance.with_teams(teams).map_err(|error| Fault::new(file, error))
    }
}
