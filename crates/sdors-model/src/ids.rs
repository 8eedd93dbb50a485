/// A position in [`Instance::patients`](crate::Instance::patients).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PatientId(pub usize);

/// A position in [`Instance::suites`](crate::Instance::suites).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SuiteId(pub usize);

/// A position in [`Instance::hospitals`](crate::Instance::hospitals).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HospitalId(pub usize);
