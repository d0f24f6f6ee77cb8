//! SVG and PDF, over one clipped and ordered walk of a drawing.

mod caption;
mod path;
pub mod pdf;
mod pdf_text;
pub mod svg;
mod walk;
