//! Bytes to text and back, remembering how a file was written so that saving keeps it so.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A file's text with `\n` line ends, and how it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub format: FileFormat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct FileFormat {
    pub encoding: Encoding,
    /// Whether the file starts with a byte-order mark.
    pub marked: bool,
    pub line_end: LineEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum Encoding {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

/// The text of a file, or `None` for a binary file.
pub fn decode(bytes: &[u8]) -> Option<Decoded> {
    let (encoding, mark) = match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
        [0xFF, 0xFE, ..] => (Encoding::Utf16Le, 2),
        [0xFE, 0xFF, ..] => (Encoding::Utf16Be, 2),
        _ => (unmarked_utf16(bytes).unwrap_or(Encoding::Utf8), 0),
    };
    let body = &bytes[mark..];
    let (text, encoding) = match encoding {
        Encoding::Utf16Le => (UTF_16LE.decode_without_bom_handling_and_without_replacement(body)?, encoding),
        Encoding::Utf16Be => (UTF_16BE.decode_without_bom_handling_and_without_replacement(body)?, encoding),
        _ => match str::from_utf8(body) {
            Ok(text) => (Cow::Borrowed(text), Encoding::Utf8),
            Err(_) if mark > 0 || is_mostly_utf8(body) => (Cow::Owned(mend_utf8(body)), Encoding::Utf8),
            Err(_) => (WINDOWS_1252.decode_without_bom_handling(body).0, Encoding::Windows1252),
        },
    };
    if is_binary(&text) {
        return None;
    }
    let format = FileFormat { encoding, marked: mark > 0, line_end: commonest_line_end(&text) };
    Some(Decoded { text: unify_line_ends(&text).into_owned(), format })
}

/// The bytes to save, and the format that they are in: UTF-8 if the text no longer fits `format`.
pub fn encode(text: &str, format: FileFormat) -> (Vec<u8>, FileFormat) {
    let mark = if format.marked { "\u{feff}" } else { "" };
    let written = format!("{mark}{}", text.replace('\n', format.line_end.as_str()));
    let bytes = match format.encoding {
        Encoding::Utf8 => Some(written.into_bytes()),
        Encoding::Utf16Le => Some(written.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        Encoding::Utf16Be => Some(written.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        Encoding::Windows1252 => Some(WINDOWS_1252.encode(&written).0.into_owned()),
    };
    // Reading back also catches bytes that another encoding would claim, such as `Ã©` in Windows-1252.
    let reads_back = |bytes: &Vec<u8>| decode(bytes).is_some_and(|back| back.text == text);
    match bytes.filter(|bytes| format.encoding == Encoding::Utf8 || reads_back(bytes)) {
        Some(bytes) => (bytes, format),
        None => encode(text, FileFormat { encoding: Encoding::Utf8, marked: false, ..format }),
    }
}

/// Turns CRLF and CR into LF.
pub fn unify_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")) } else { Cow::Borrowed(text) }
}

/// Programs are mostly ASCII, so UTF-16 shows as a zero in one byte of most pairs.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].chunks_exact(2);
    let count = pairs.len();
    let zeros = |side: usize| pairs.clone().filter(|pair| pair[side] == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd * 3 > count && even * 8 < odd => Some(Encoding::Utf16Le),
        (even, odd) if even * 3 > count && odd * 8 < even => Some(Encoding::Utf16Be),
        _ => None,
    }
}

/// Whether it is UTF-8 into which some older text was pasted. Only accented letters and punctuation are counted:
/// in Windows-1252 their bytes read as `Ã©` or `â€™`, which nobody writes.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let is_telling = |character: &char| matches!(character, '\u{c0}'..='\u{ff}' | '\u{2000}'..='\u{20ff}');
    let telling: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(is_telling).count()).sum();
    telling >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Reads the bytes that are not UTF-8 as Windows-1252.
fn mend_utf8(bytes: &[u8]) -> String {
    let parts = bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    parts.collect()
}

fn is_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|byte| matches!(byte, 1..=6 | 14..=25 | 28..=31)).count();
    text.contains('\0') || (controls > 2 && controls * 20 > text.len())
}

fn commonest_line_end(text: &str) -> LineEnd {
    let both = text.matches("\r\n").count();
    let (feeds, returns) = (text.matches('\n').count() - both, text.matches('\r').count() - both);
    if both > feeds && both >= returns {
        LineEnd::CrLf
    } else if returns > feeds {
        LineEnd::Cr
    } else {
        LineEnd::Lf
    }
}

impl LineEnd {
    fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }
}

impl std::fmt::Display for FileFormat {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let encoding = match (self.encoding, self.marked) {
            (Encoding::Utf8, false) => "UTF-8",
            (Encoding::Utf8, true) => "UTF-8 BOM",
            (Encoding::Utf16Le, _) => "UTF-16 LE",
            (Encoding::Utf16Be, _) => "UTF-16 BE",
            (Encoding::Windows1252, _) => "Windows-1252",
        };
        let line_end = match self.line_end {
            LineEnd::Lf => "LF",
            LineEnd::CrLf => "CRLF",
            LineEnd::Cr => "CR",
        };
        write!(formatter, "{encoding} · {line_end}")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file() {
        let text = |bytes: &[u8]| decode(bytes).unwrap().text;
        assert_eq!(text(b"Zo\xc3\xa9 # caf\xe9"), "Zoé # café");
        assert_eq!(text(b"\xef\xbb\xbf\xe8\xaa\x9e # caf\xe9"), "語 # café");
        assert_eq!(text(b"CAF\xc9\xa0! caf\xe9"), "CAFÉ\u{a0}! café");
    }

    #[test]
    fn every_format_is_recognised_and_kept() {
        let text = "# carré à 5 €\nfw 10\n";
        for encoding in [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be, Encoding::Windows1252] {
            for line_end in [LineEnd::Lf, LineEnd::CrLf, LineEnd::Cr] {
                for marked in [false, encoding != Encoding::Windows1252] {
                    let format = FileFormat { encoding, marked, line_end };
                    assert_eq!(decode(&encode(text, format).0), Some(Decoded { text: text.into(), format }));
                }
            }
        }
    }

    #[test]
    fn text_that_no_longer_fits_is_saved_as_utf8() {
        let format = FileFormat { encoding: Encoding::Windows1252, marked: false, line_end: LineEnd::CrLf };
        let (bytes, saved_as) = encode("# 亀\n", format);
        assert_eq!((bytes.as_slice(), saved_as.encoding), ("# 亀\r\n".as_bytes(), Encoding::Utf8));
    }

    #[test]
    fn binary_files_are_refused() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0"), None);
        assert_eq!(decode(&[0; 64]), None);
    }

    proptest! {
        #![proptest_config(crate::runtime::testing::seeded(256))]

        #[test]
        fn any_text_comes_back(text in "([^\\p{C}]|[\n\t a-zÃ©]){0,40}", encoding in 0..4usize, line_end in 0..3usize, marked: bool) {
            let encoding = [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be, Encoding::Windows1252][encoding];
            let format = FileFormat { encoding, marked, line_end: [LineEnd::Lf, LineEnd::CrLf, LineEnd::Cr][line_end] };
            prop_assert_eq!(decode(&encode(&text, format).0).map(|decoded| decoded.text), Some(text));
        }
    }
}
