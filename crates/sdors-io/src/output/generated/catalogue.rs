//! The invented procedures of generated weeks.

pub(super) struct Specialty {
    pub name: &'static str,
    /// Its share of the patients and the sessions, in a hundred.
    pub share: u32,
    pub procedures: &'static [Procedure],
}

pub(super) struct Procedure {
    pub name: &'static str,
    pub mean: u16,
    pub sd: u16,
    pub nights: u16,
}

const fn procedure(name: &'static str, mean: u16, sd: u16, nights: u16) -> Procedure {
    Procedure { name, mean, sd, nights }
}

/// Every patient's in a week of one law: the paper's mean and deviation.
pub(super) const ALIKE: Specialty =
    Specialty { name: "Surgery", share: 100, procedures: &[procedure("Any", 160, 40, 0)] };

pub(super) const SPECIALTIES: [Specialty; 7] = [
    Specialty {
        name: "Orthopaedics",
        share: 25,
        procedures: &[
            procedure("Hip replacement", 130, 30, 3),
            procedure("Knee replacement", 120, 27, 3),
            procedure("Knee arthroscopy", 50, 15, 0),
            procedure("Shoulder repair", 100, 29, 0),
            procedure("Carpal tunnel release", 26, 8, 0),
            procedure("Revision arthroplasty", 195, 55, 4),
        ],
    },
    Specialty {
        name: "General surgery",
        share: 25,
        procedures: &[
            procedure("Gallbladder removal", 88, 27, 0),
            procedure("Hernia repair", 68, 19, 0),
            procedure("Bowel resection", 205, 58, 5),
            procedure("Skin lesion excision", 33, 11, 0),
            procedure("Thyroidectomy", 115, 32, 1),
        ],
    },
    Specialty {
        name: "Ophthalmology",
        share: 15,
        procedures: &[
            procedure("Cataract", 25, 7, 0),
            procedure("Complex cataract", 34, 10, 0),
            procedure("Vitrectomy", 68, 20, 0),
            procedure("Eyelid repair", 44, 13, 0),
        ],
    },
    Specialty {
        name: "Urology",
        share: 14,
        procedures: &[
            procedure("Cystoscopy", 28, 9, 0),
            procedure("Prostate resection", 72, 22, 1),
            procedure("Prostatectomy", 200, 46, 2),
            procedure("Ureteroscopy", 58, 20, 0),
            procedure("Nephrectomy", 175, 48, 3),
        ],
    },
    Specialty {
        name: "Gynaecology",
        share: 9,
        procedures: &[
            procedure("Hysteroscopy", 31, 9, 0),
            procedure("Hysterectomy", 135, 38, 2),
            procedure("Laparoscopy", 72, 25, 0),
            procedure("Prolapse repair", 92, 26, 1),
        ],
    },
    Specialty {
        name: "ENT",
        share: 7,
        procedures: &[
            procedure("Tonsillectomy", 46, 13, 0),
            procedure("Septoplasty", 66, 20, 0),
            procedure("Mastoidectomy", 125, 34, 1),
            procedure("Grommets", 24, 8, 0),
        ],
    },
    Specialty {
        name: "Vascular surgery",
        share: 5,
        procedures: &[
            procedure("Varicose veins", 62, 19, 0),
            procedure("Carotid endarterectomy", 145, 39, 2),
            procedure("Leg bypass", 210, 58, 5),
        ],
    },
];
