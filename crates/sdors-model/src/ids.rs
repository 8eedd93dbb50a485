/// A position in [`Instance::patients`](crate::Instance::patients).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PatientId(pub usize);

/// A position in [`Instance::suites`](crate::Instance::suites).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SuiteId(pub usize);

/// A position in [`Instance::hospitals`](crate::Instance::hospitals).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HospitalId(pub usize);

/// A position in [`Teams::surgeons`](crate::Teams::surgeons).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SurgeonId(pub usize);

/// A position in [`Teams::specialties`](crate::Teams::specialties).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpecialtyId(pub usize);

/// A position in [`Teams::wards`](crate::Teams::wards).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WardId(pub usize);
