//! The numbers by which scripts know windows and pictures.

/// A search takes 1 and 2 for its types, so windows with those numbers get them added to this.
const SMALL_WINDOWS: i64 = 1 << 32;
const WORK_AREA: i64 = SMALL_WINDOWS;
const PICTURES: i64 = 1 << 33;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Handle {
    /// 0, which `findwindow` gives for no window.
    None,
    /// The window or the region that the run is confined to.
    WorkArea,
    Window(u32),
    Picture(u32),
    /// A number that nothing can have.
    Invalid,
}

impl Handle {
    pub fn from_number(number: i64) -> Self {
        let within = |first: i64| u32::try_from(number - first).ok();
        match number {
            ..0 => Self::Invalid,
            0 => Self::None,
            WORK_AREA => Self::WorkArea,
            PICTURES.. => within(PICTURES).map_or(Self::Invalid, Self::Picture),
            _ => within(0).or(within(SMALL_WINDOWS)).map_or(Self::Invalid, Self::Window),
        }
    }

    pub fn number(self) -> i64 {
        match self {
            Self::None | Self::Invalid => 0,
            Self::WorkArea => WORK_AREA,
            Self::Window(window @ ..=2) => SMALL_WINDOWS + i64::from(window),
            Self::Window(window) => window.into(),
            Self::Picture(picture) => PICTURES + i64::from(picture),
        }
    }
}
