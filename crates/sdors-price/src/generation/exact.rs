//! Column generation with pricing that proves a bound.

use crate::master::bound::Proof;
use crate::master::restricted::Master;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Priced;
use sdors_scip::ScipError;

/// What came of one round.
pub(crate) struct Round {
    pub proof: Proof,
    /// The columns added. With none, the master's solution is still current.
    pub added: usize,
    pub work: u64,
}

/// Takes the bound from a round of pricing, and gives its columns to the master.
pub(crate) fn prove_and_add(
    master: &mut Master<'_>,
    restrictions: &Restrictions,
    priced: Priced,
) -> Result<Round, ScipError> {
    master.problem.spend(priced.work);
    let proof = Proof::new(master.problem, restrictions, priced.duals, priced.ceilings);
    Ok(Round { proof, added: master.add_best(priced.found)?, work: priced.work })
}
