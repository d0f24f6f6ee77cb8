//! A value: a tag and 64 bits, which are a number or a handle into the [`Heap`](crate::vm::Heap).

/// Two scalars rather than an enum, so that a copy is two plain moves. One wide move would stall
/// on the two narrow stores that made the value. Match on [`Value::kind`], which compiles to nothing.
///
/// `==` is identity: the same number in the same form, or the same object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    pub(in crate::vm) tag: Tag,
    pub(in crate::vm) bits: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(u8)]
pub(in crate::vm) enum Tag {
    // The fast paths rely on this order. These three are true when their bits are not zero.
    Int,
    Char,
    Bool,
    Float,
    BigInt,
    Single,
    Nothing,
    Symbol,
    Native,
    Text,
    List,
    Dictionary,
    Function,
    Record,
    Promise,
    Unset,
}

/// A [`Value`] taken apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Int(i64),
    Float(f64),
    /// An integer that does not fit 64 bits.
    BigInt(BigId),
    Single(f32),
    Char(char),
    Nothing,
    Bool(bool),
    /// A named constant, equal only to itself.
    Symbol(SymbolId),
    Native(NativeId),
    Text(Text),
    /// Items, and perhaps pairs as well.
    List(Id),
    /// Pairs only.
    Dictionary(Id),
    /// The items are what it captured, or the defaults of its parameters.
    Function(Id, FunctionId),
    /// The items are its fields.
    Record(Id, ShapeId),
    /// With the number of its process. It has one item, the result, once that process has returned.
    Promise(Id, u32),
    /// What a variable holds when it has no value. A program never gets hold of it.
    Unset,
}

/// A collection in the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub(in crate::vm) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BigId(pub(in crate::vm) u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FunctionId(pub(in crate::vm) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeId(pub(in crate::vm) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SymbolId(pub(in crate::vm) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NativeId(pub(in crate::vm) u32);

/// A string: the first bytes of a buffer, which longer strings may share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text {
    pub(in crate::vm) buffer: u32,
    pub(in crate::vm) bytes: u32,
}

impl SymbolId {
    /// How many symbols were made before it.
    pub fn rank(self) -> usize {
        self.0 as usize
    }
}

impl Text {
    pub fn byte_length(self) -> usize {
        self.bytes as usize
    }
}

impl Value {
    pub const UNSET: Self = Self { tag: Tag::Unset, bits: 0 };
    pub const NOTHING: Self = Self { tag: Tag::Nothing, bits: 0 };

    pub const fn int(value: i64) -> Self {
        Self { tag: Tag::Int, bits: value as u64 }
    }

    pub const fn float(value: f64) -> Self {
        Self { tag: Tag::Float, bits: value.to_bits() }
    }

    pub const fn single(value: f32) -> Self {
        Self { tag: Tag::Single, bits: value.to_bits() as u64 }
    }

    /// The 32-bit integer instructions read it as its code point.
    pub const fn char(value: char) -> Self {
        Self { tag: Tag::Char, bits: value as u64 }
    }

    pub const fn bool(value: bool) -> Self {
        Self { tag: Tag::Bool, bits: value as u64 }
    }

    pub const fn list(id: Id) -> Self {
        Self::pack(Tag::List, id.0, 0)
    }

    pub const fn dictionary(id: Id) -> Self {
        Self::pack(Tag::Dictionary, id.0, 0)
    }

    pub(in crate::vm) const fn pack(tag: Tag, low: u32, high: u32) -> Self {
        Self { tag, bits: low as u64 | (high as u64) << 32 }
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        let (low, high) = (self.low(), self.high());
        match self.tag {
            Tag::Int => Kind::Int(self.bits as i64),
            Tag::Float => Kind::Float(f64::from_bits(self.bits)),
            Tag::BigInt => Kind::BigInt(BigId(low)),
            Tag::Single => Kind::Single(f32::from_bits(low)),
            Tag::Char => Kind::Char(char::from_u32(low).unwrap_or_default()),
            Tag::Nothing => Kind::Nothing,
            Tag::Bool => Kind::Bool(low != 0),
            Tag::Symbol => Kind::Symbol(SymbolId(low)),
            Tag::Native => Kind::Native(NativeId(low)),
            Tag::Text => Kind::Text(Text { buffer: low, bytes: high }),
            Tag::List => Kind::List(Id(low)),
            Tag::Dictionary => Kind::Dictionary(Id(low)),
            Tag::Function => Kind::Function(Id(low), FunctionId(high)),
            Tag::Record => Kind::Record(Id(low), ShapeId(high)),
            Tag::Promise => Kind::Promise(Id(low), high),
            Tag::Unset => Kind::Unset,
        }
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        (self.tag == Tag::Int).then_some(self.bits as i64)
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        (self.tag == Tag::Float).then_some(f64::from_bits(self.bits))
    }

    #[inline(always)]
    pub fn as_text(self) -> Option<Text> {
        (self.tag == Tag::Text).then_some(Text { buffer: self.low(), bytes: self.high() })
    }

    #[inline(always)]
    pub fn as_list(self) -> Option<Id> {
        (self.tag == Tag::List).then_some(Id(self.low()))
    }

    /// The collection behind a list, a dictionary or a record.
    #[inline(always)]
    pub fn as_collection(self) -> Option<Id> {
        matches!(self.tag, Tag::List | Tag::Dictionary | Tag::Record).then_some(Id(self.low()))
    }

    /// A value of the same kind, and of the same shape, for another collection.
    pub fn with_collection(self, id: Id) -> Self {
        Self::pack(self.tag, id.0, self.high())
    }

    #[inline(always)]
    pub fn is_unset(self) -> bool {
        self.tag == Tag::Unset
    }

    #[inline(always)]
    pub(in crate::vm) fn low(self) -> u32 {
        self.bits as u32
    }

    #[inline(always)]
    pub(in crate::vm) fn high(self) -> u32 {
        (self.bits >> 32) as u32
    }
}

impl Default for Value {
    fn default() -> Self {
        Self::NOTHING
    }
}

impl From<Text> for Value {
    #[inline(always)]
    fn from(text: Text) -> Self {
        Self::pack(Tag::Text, text.buffer, text.bytes)
    }
}

impl From<SymbolId> for Value {
    fn from(symbol: SymbolId) -> Self {
        Self::pack(Tag::Symbol, symbol.0, 0)
    }
}

/// A function that captures nothing and has no defaults.
impl From<FunctionId> for Value {
    fn from(function: FunctionId) -> Self {
        Self::pack(Tag::Function, crate::vm::Heap::EMPTY.0, function.0)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_value_takes_sixteen_bytes() {
        assert_eq!(size_of::<super::Value>(), 16);
        assert_eq!(size_of::<Option<super::Value>>(), 16);
    }
}
