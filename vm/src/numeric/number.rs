//! Conversions of the floating-point values that programs compute with.

/// Truncates toward zero and saturates. NaN is 0.
#[inline]
pub fn integer(value: f64) -> i64 {
    value as i64
}

/// The integer's low 8 bits.
#[inline]
pub fn byte(value: f64) -> u8 {
    integer(value) as u8
}

/// The shortest text that reads back as this value.
pub fn show(value: f64) -> String {
    let extreme = value.is_finite() && value != 0.0 && !(1e-7..1e21).contains(&value.abs());
    if extreme { format!("{value:e}") } else { value.to_string() }
}

/// Values in JSON: numbers, or `"NaN"`, `"inf"` and `"-inf"`. Fits `#[serde(with)]`.
pub mod json {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
    use serde_json::Value;

    pub fn value(value: f64) -> Value {
        let whole = super::integer(value);
        if !value.is_finite() {
            value.to_string().into()
        } else if (whole as f64).to_bits() == value.to_bits() && whole.unsigned_abs() < 1 << 53 {
            whole.into()
        } else {
            value.into()
        }
    }

    pub fn serialize<S: Serializer>(number: &f64, serializer: S) -> Result<S::Ok, S::Error> {
        value(*number).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
        let value = Value::deserialize(deserializer)?;
        let number = value.as_f64().or_else(|| value.as_str()?.parse().ok());
        number.ok_or_else(|| D::Error::custom(format!("{value} is not a number")))
    }
}
