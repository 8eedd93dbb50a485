use crate::model::Figures;
use sdors_model::{Instance, PatientId, SuiteId};

/// [`InOrder::figures`](crate::InOrder::figures) by plain loops over the minutes used, with nothing trimmed or
/// tabulated. It is for checking, and takes milliseconds.
pub fn reference_figures(instance: &Instance, suite: SuiteId, list: &[PatientId]) -> Figures {
    let limit = usize::from(instance[suite].list_minutes());
    let mut figures = Figures::default();
    // The chance of each time at which the next case could start. The last stands for the limit or later.
    let mut start = vec![0.0; limit + 1];
    start[0] = 1.0;
    for &patient in list {
        let turnover = usize::from(instance.turnover_after(patient));
        let patient = &instance[patient];
        let longer: Vec<f64> = patient.duration.chances_of_longer().collect();
        let expected = patient.duration.expected();
        let mut next = vec![0.0; limit + 1];
        let mut cancelled = 0.0;
        for (time, &chance) in start.iter().enumerate().filter(|(_, chance)| **chance > 0.0) {
            if time == limit || time as f64 + expected > limit as f64 + 1e-6 {
                cancelled += chance;
                next[time] += chance;
                continue;
            }
            for minutes in 1..longer.len() {
                let both = chance * (longer[minutes - 1] - longer[minutes]);
                let end = time + minutes;
                next[limit.min(end + turnover)] += both;
                if end > limit {
                    figures.late_chance += both;
                    figures.late_minutes += both * (end - limit) as f64;
                }
            }
        }
        figures.cancel_chances.push(cancelled);
        figures.cancellation += patient.cancel_cost * cancelled;
        start = next;
    }
    figures.overtime = instance[suite].overtime_cost * figures.late_minutes;
    figures
}
