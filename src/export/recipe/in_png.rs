//! The recipe's place in a PNG: a text chunk.

use std::io::{BufRead, Seek};

use super::MAX_PACKED_BYTES;

pub const KEYWORD: &str = "plastron";

/// The packed recipe, if the file has one.
pub fn find_recipe(file: impl BufRead + Seek) -> Result<Option<String>, png::DecodingError> {
    let mut reader = png::Decoder::new_with_limits(file, png::Limits { bytes: 4 * MAX_PACKED_BYTES }).read_info()?;
    if let Some(packed) = recipe_in(reader.info())? {
        return Ok(Some(packed));
    }
    // Other programs move text after the pixels, and compress it.
    reader.finish()?;
    recipe_in(reader.info())
}

fn recipe_in(info: &png::Info<'_>) -> Result<Option<String>, png::DecodingError> {
    if let Some(mut chunk) = info.compressed_latin1_text.iter().find(|chunk| chunk.keyword == KEYWORD).cloned() {
        chunk.decompress_text_with_limit(MAX_PACKED_BYTES)?;
        return chunk.get_text().map(Some);
    }
    if let Some(mut chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD).cloned() {
        chunk.decompress_text_with_limit(MAX_PACKED_BYTES)?;
        return chunk.get_text().map(Some);
    }
    Ok(info.uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == KEYWORD).map(|chunk| chunk.text.clone()))
}
