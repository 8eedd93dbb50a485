//! The paper's four methods on one small instance.

use sdors_master::{Method, Options};
use sdors_model::{Generator, Rates};
use sdors_search::{Stop, Tracker};
use std::time::Duration;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut generator = Generator::new("8-1-2-2".parse()?);
    generator.scenarios = 10;
    let instance = generator.generate(1)?.to_instance(&Rates::default())?;
    for method in [Method::Extensive, Method::TwoStageLbbd, Method::TwoStageBdd, Method::ThreeStage] {
        let tracker = Tracker::new(instance.clone(), Stop::new(0.0, Some(Duration::from_secs(10))));
        sdors_master::solve(&tracker, method, &Options::default())?;
        let outcome = tracker.outcome();
        println!(
            "{method:?}: {:.1}, {:?} after {} nodes",
            outcome.objective(),
            outcome.status,
            outcome.stats.nodes
        );
    }
    Ok(())
}
