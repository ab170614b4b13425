//! What is known of a number: a few possible constants, a range, or nothing.

use std::{fmt, sync::Arc};

use gpx_vm::number::show;
use smallvec::SmallVec;

use crate::tracer::{Bounds, StepId, Widening};

/// A value with more possibilities than this is unknown.
pub(crate) const SET_LIMIT: usize = 16;

/// The step that pushed a constant, which refactors may rewrite. Adding to the constant or
/// subtracting from it gives an *offset* origin, and any other computation loses the origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Origin(u32);

impl Origin {
    const COMPUTED: Self = Self(u32::MAX);
    const OFFSET: u32 = 1 << 31;
    const POSITION: u32 = 1 << 30;

    /// `second` tells apart the two coordinates that one step may push.
    pub fn new(step: StepId, second: bool) -> Self {
        Self(step.raw() << 1 | u32::from(second))
    }

    /// One coordinate of a step's own cell.
    pub fn position(step: StepId, second: bool) -> Self {
        Self(Self::new(step, second).0 | Self::POSITION)
    }

    pub fn offset(self) -> Self {
        Self(self.0 | Self::OFFSET)
    }

    pub fn is_offset(self) -> bool {
        self.0 & Self::OFFSET != 0
    }

    pub fn is_position(self) -> bool {
        self.0 & Self::POSITION != 0
    }

    pub fn step(self) -> StepId {
        StepId::new(self.index() >> 1)
    }

    pub fn is_second(self) -> bool {
        self.0 & 1 != 0
    }

    pub fn index(self) -> usize {
        (self.0 & !(Self::OFFSET | Self::POSITION)) as usize
    }
}

/// One possible constant. It is packed so that a [`Value`] takes 16 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C, packed(4))]
pub(crate) struct Atom {
    bits: u64,
    origin: Origin,
}

impl Atom {
    fn new(number: f64, origin: Origin) -> Self {
        Self { bits: if number.is_nan() { f64::NAN } else { number }.to_bits(), origin }
    }

    pub fn number(self) -> f64 {
        f64::from_bits(self.bits)
    }

    /// The step that pushed this very number.
    pub fn origin(self) -> Option<Origin> {
        self.base().filter(|origin| !origin.is_offset())
    }

    /// The step that pushed this number, or the one that it is an offset from.
    pub fn base(self) -> Option<Origin> {
        Some(self.origin).filter(|&origin| origin != Origin::COMPUTED)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Any,
    One(Atom),
    /// Two or more, sorted.
    Set(Arc<Atoms>),
    /// It counts as unknown for all but what `bounds` offers.
    Range(Arc<Bounds>),
}

type Atoms = SmallVec<[Atom; 4]>;

impl Value {
    #[inline]
    pub fn of(number: impl Into<f64>) -> Self {
        Self::written(number.into(), Origin::COMPUTED)
    }

    #[inline]
    pub fn written(number: f64, origin: Origin) -> Self {
        Self::One(Atom::new(number, origin))
    }

    /// 0 or 1.
    pub fn boolean() -> Self {
        Self::among([0.0, 1.0])
    }

    /// The same possibilities, with no origins but offset ones.
    #[inline]
    pub fn computed(&self) -> Self {
        if self.origins().next().is_none() { self.clone() } else { self.map(|number| number) }
    }

    pub fn among(numbers: impl IntoIterator<Item = f64>) -> Self {
        Self::gather(Atoms::new(), numbers.into_iter().map(|n| Atom::new(n, Origin::COMPUTED)))
    }

    /// Whichever of these it may be.
    #[inline]
    pub fn any_of(values: impl IntoIterator<Item = Self>) -> Self {
        let joined = values.into_iter().reduce(|mut all, value| {
            all.join(&value, Widening::default());
            all
        });
        joined.map_or(Self::Any, |value| value.unshared())
    }

    /// Whether both stand for one and the same number, which `narrowing` relies on.
    #[inline]
    pub fn is_copy_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::One(a), Self::One(b)) => a == b,
            (Self::Set(a), Self::Set(b)) => Arc::ptr_eq(a, b),
            (Self::Range(a), Self::Range(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The same possibilities in an allocation of their own, so that no other value counts as a copy.
    pub fn unshared(&self) -> Self {
        match self {
            Self::Set(atoms) => Self::Set(Arc::new(Atoms::clone(atoms))),
            Self::Range(bounds) => Self::within(**bounds),
            _ => self.clone(),
        }
    }

    /// The constants that pass a test, if any do.
    pub(crate) fn filtered(&self, test: impl Fn(f64) -> bool) -> Option<Self> {
        let passing = self.atoms().iter().copied().filter(|atom| test(atom.number()));
        Some(Self::gather(Atoms::new(), passing)).filter(Self::is_known)
    }

    fn gather(mut atoms: Atoms, more: impl Iterator<Item = Atom>) -> Self {
        for atom in more {
            match atoms.binary_search(&atom) {
                Ok(_) => {}
                Err(_) if atoms.len() == SET_LIMIT => return Self::Any,
                Err(index) => atoms.insert(index, atom),
            }
        }
        match atoms[..] {
            [] => Self::Any,
            [atom] => Self::One(atom),
            _ => Self::Set(Arc::new(atoms)),
        }
    }

    /// Empty when the value is unknown.
    #[inline]
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Self::Any | Self::Range(_) => &[],
            Self::One(atom) => std::slice::from_ref(atom),
            Self::Set(atoms) => atoms,
        }
    }

    #[inline]
    pub fn is_known(&self) -> bool {
        matches!(self, Self::One(_) | Self::Set(_))
    }

    /// Each possible number once. None when the value is unknown.
    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        self.atoms().chunk_by(|a, b| a.bits == b.bits).map(|same| same[0].number())
    }

    #[inline]
    pub fn constant(&self) -> Option<f64> {
        let (first, last) = (self.atoms().first()?, self.atoms().last()?);
        (first.bits == last.bits).then(|| first.number())
    }

    /// Whether it is known, and every possibility passes the test.
    pub fn is_always(&self, test: impl Fn(f64) -> bool) -> bool {
        self.is_known() && self.numbers().all(test)
    }

    #[inline]
    pub fn origins(&self) -> impl Iterator<Item = Origin> {
        self.atoms().iter().filter_map(|atom| atom.origin())
    }

    /// The origins, offset ones included.
    #[inline]
    pub fn bases(&self) -> impl Iterator<Item = Origin> {
        let of_range = if let Self::Range(bounds) = self { bounds.base } else { None };
        self.atoms().iter().filter_map(|atom| atom.base()).chain(of_range)
    }

    /// Like [`Self::combine`], but each result has its base here. `None` if there is none to keep.
    pub fn offset_by(&self, index: &Self, function: fn(f64, f64) -> f64) -> Option<Self> {
        self.bases().next()?;
        let sums = self.atoms().iter().flat_map(|atom| {
            let sum = move |index| Atom::new(function(atom.number(), index), atom.origin.offset());
            index.numbers().map(sum)
        });
        Some(Self::gather(Atoms::new(), sums)).filter(Self::is_known)
    }

    #[inline]
    pub fn map(&self, function: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Any | Self::Range(_) => Self::Any,
            Self::One(atom) => Self::of(function(atom.number())),
            Self::Set(_) => Self::among(self.numbers().map(function)),
        }
    }

    #[inline]
    pub fn combine(&self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Self {
        match (self, other) {
            (Self::Any, _) | (_, Self::Any) => Self::Any,
            (Self::One(a), Self::One(b)) => Self::of(function(a.number(), b.number())),
            _ => {
                let pairs = self.numbers().flat_map(|a| other.numbers().map(move |b| (a, b)));
                Self::among(pairs.map(|(a, b)| function(a, b)))
            }
        }
    }

    /// The value, or where it is unknown, what the operation that made it can give at all.
    #[inline]
    pub fn or_else(self, range: impl FnOnce() -> Self) -> Self {
        if self.is_known() { self } else { range() }
    }

    /// Whether every possibility of `other` is one of this value.
    #[inline]
    pub fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Any, _) => true,
            (Self::One(a), Self::One(b)) => a == b,
            (Self::Range(own), _) => other.bounds().is_some_and(|other| own.hull(other) == **own),
            (_, Self::Any | Self::Range(_)) | (Self::One(_), _) => false,
            (Self::Set(a), Self::Set(b)) if Arc::ptr_eq(a, b) => true,
            (Self::Set(own), _) => other.atoms().iter().all(|atom| own.contains(atom)),
        }
    }

    /// Adds the possibilities of `other`, and says whether that changed anything. Once widening is
    /// due, a counter stops climbing: a set of more than two becomes unknown or, where ranges are made,
    /// a range is widened to the next threshold.
    #[inline]
    pub fn join(&mut self, other: &Self, widen: Widening) -> bool {
        let grows = !self.covers(other);
        if grows {
            self.grow(other, widen);
        }
        grows
    }

    fn grow(&mut self, other: &Self, widen: Widening) {
        let set = match other {
            _ if other.covers(self) => other.clone(),
            _ if !self.is_known() || !other.is_known() => Self::Any,
            _ => Self::gather(self.atoms().into(), other.atoms().iter().copied()),
        };
        let ranged = widen.thresholds.is_some()
            || [&*self, other].iter().any(|v| matches!(v, Self::Range(_)));
        let range = || {
            let old = self.bounds()?;
            let grown = old.hull(other.bounds()?);
            Some(if widen.due { widen.thresholds?.widen(old, grown) } else { grown })
        };
        let too_many = widen.due && widen.thresholds.is_none() && set.numbers().count() > 2;
        *self = match set.is_known() && !too_many {
            true => set,
            false => ranged.then(range).flatten().map_or(Self::Any, Self::within),
        };
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Self::Range(bounds), false) = (self, self.is_any()) {
            return write!(f, "{}..{}", as_written(bounds.low), as_written(bounds.high));
        }
        let mut numbers: Vec<f64> = self.numbers().collect();
        numbers.sort_by(f64::total_cmp);
        let shown: Vec<String> = numbers.into_iter().map(as_written).collect();
        match &shown[..] {
            [] => f.write_str("?"),
            [one] => f.write_str(one),
            several => write!(f, "{{{}}}", several.join(", ")),
        }
    }
}

/// Joins two things that are known exactly or not at all, and says whether `own` changed.
pub(crate) fn agree<T: PartialEq>(own: &mut Option<T>, other: &Option<T>) -> bool {
    own.take_if(|own| Some(&*own) != other.as_ref()).is_some()
}

/// A number to 15 digits, which hides the rounding of building it digit by digit.
pub(crate) fn as_written(number: f64) -> String {
    show(format!("{number:.14e}").parse().unwrap_or(number))
}
