//! What a list costs in one room, and the cuts that one scenario gives.

use sdors_knapsack::{Classical, CutFamily, Knapsack, Lbbd, LiftedLbbd, Recourse};
use sdors_model::{Generator, PatientId, Rates};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = Generator::new("6-1-1-1".parse()?).generate(1)?.to_instance(&Rates::default())?;
    let recourse = Recourse::new(&instance);
    let patients: Vec<PatientId> = instance.patient_ids().collect();
    for length in 2..=4 {
        let cost = recourse.expected_cost(&patients[..length], 450);
        println!("{length} patients in 450 minutes: expected cancellation cost {cost:.1}");
    }

    let room = Knapsack::of(&instance, &patients, 0, 450);
    let list = [0, 1, 2, 3];
    println!("first scenario: {:?}", room.solve(&list));
    let families: [(&str, &dyn CutFamily); 3] =
        [("LBBD", &Lbbd), ("lifted", &LiftedLbbd), ("classical", &Classical)];
    for (name, family) in families {
        let cut = family.cut(&room, &list);
        println!("{name:>9}: Q >= {:.0} + {:.0?} . x", cut.constant, cut.coefficients);
    }
    Ok(())
}
