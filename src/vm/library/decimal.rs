//! The shortest decimal that reads back as a given float.

use std::fmt::{LowerExp, Write};
use std::str::FromStr;

/// A finite float in scientific form.
pub struct Decimal {
    /// With the sign and the point: `-1.25`.
    pub mantissa: String,
    /// The power of ten of the first digit.
    pub exponent: i32,
}

impl Decimal {
    /// Of two that are as short and as near, it is the one that ends with an even digit.
    pub fn shortest<Float: Copy + PartialEq + LowerExp + FromStr + Into<f64>>(float: Float) -> Self {
        let shortest = Self::read(format!("{float:e}"));
        // The standard library rounds such a tie up. A float with more binary places has too many digits to be one.
        let may_be_tie = (float.into() * f64::from(1 << 26)).fract() == 0.0;
        if let Some((_, decimals)) = shortest.mantissa.split_once('.').filter(|_| may_be_tie) {
            let even = format!("{float:.*e}", decimals.len());
            if even.parse().ok() == Some(float) {
                return Self::read(even);
            }
        }
        shortest
    }

    fn read(mut text: String) -> Self {
        let marker = text.find('e').unwrap_or(text.len());
        let exponent = text.get(marker + 1..).and_then(|exponent| exponent.parse().ok()).unwrap_or(0);
        text.truncate(marker);
        Self { mantissa: text, exponent }
    }

    /// Writes it with no exponent, and with `whole_ending` after it if it has no fraction.
    pub fn write_in_full(&self, whole_ending: &str, out: &mut String) {
        let unsigned = self.mantissa.trim_start_matches('-');
        out.push_str(&self.mantissa[..self.mantissa.len() - unsigned.len()]);
        let (first, others) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let _ = match usize::try_from(self.exponent) {
            Ok(places) if places >= others.len() => write!(out, "{first}{others:0<places$}{whole_ending}"),
            Ok(places) => write!(out, "{first}{}.{}", &others[..places], &others[places..]),
            Err(_) => write!(out, "0.{first:0>places$}{others}", places = self.exponent.unsigned_abs() as usize),
        };
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::testing::seeded;

    fn in_full(decimal: &Decimal) -> String {
        let mut out = String::new();
        decimal.write_in_full("", &mut out);
        out
    }

    #[test]
    fn a_tie_ends_with_an_even_digit() {
        let ties = [0.25, 0.75].map(|fraction| in_full(&Decimal::shortest(2f64.powi(50) + fraction)));
        assert_eq!(ties, ["1125899906842624.2", "1125899906842624.8"]);
        assert_eq!(in_full(&Decimal::shortest(-(2f32.powi(21) + 0.25))), "-2097152.2");
        assert_eq!(Decimal::shortest(2f64.powi(-25)).mantissa, "2.9802322387695312");
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn it_reads_back_and_is_no_longer_than_needed(whole: i64, scale in -90..30) {
            let float = whole as f64 * 2f64.powi(scale);
            let text = in_full(&Decimal::shortest(float));
            prop_assert_eq!((text.parse(), text.len()), (Ok(float), float.to_string().len()));
        }
    }
}
