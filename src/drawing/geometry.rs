//! Turtle space: x grows to the right and y downwards, and headings are degrees clockwise from north.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}
