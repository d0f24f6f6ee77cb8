use kurbo::{BezPath, ParamCurve, Shape as _};
use proptest::prelude::*;

use super::*;
use crate::drawing::testing::drawing;
use crate::drawing::{Drawing, Primitive};

const VIEW: Viewport = Viewport { center: Point::new(0.0, 0.0), scale: 1.0, size: [200, 200] };

fn outline(drawing: &Drawing, projection: Projection) -> BezPath {
    let mut path = BezPath::new();
    for mark in drawing.marks() {
        projection.outline(&mark, &mut |element| path.push(element));
    }
    path
}

#[test]
fn an_arc_is_a_few_curves_that_stay_on_its_circle_at_any_zoom() {
    let circle = drawing("MoveTo 0 -80; LineArc 0 -80 0 0 -1.08e9");
    for scale in [1.0, 30.0, 1e3, 1e6, 1e9] {
        let center = if scale == 1.0 { Point::default() } else { Point::new(48.0, 64.0) };
        let viewport = Viewport { center, scale, ..VIEW };
        let path = outline(&circle, Projection::new(viewport, 1.0));
        assert!((1..=12).contains(&path.segments().count()), "{scale}: {path:?}");
        for pixel in path.segments().flat_map(|part| [0.0, 0.2, 0.5, 1.0].map(|along| part.eval(along))) {
            let radius = viewport.unproject(Point::new(pixel.x, pixel.y)).distance(Point::default());
            assert!((radius - 80.0).abs() * scale < 0.03, "{scale}: {radius}");
        }
    }
}

#[test]
fn a_crop_cuts_curves_and_areas_at_its_frame() {
    let frame = Bounds { min: Point::new(-50.0, -50.0), max: Point::new(50.0, 50.0) };
    let marks = drawing("Dot 60; MoveTo 0 -60; LineArc 0 -60 0 0 360; LineTo 0 900");
    let ink = outline(&marks, Projection::new(VIEW, 8.0).cropped(Some(frame))).bounding_box();
    assert_eq!(ink, kurbo::Rect::new(50.0, 50.0, 150.0, 150.0));
}

#[test]
fn a_long_text_gives_only_what_can_be_seen() {
    let text = drawing(&format!("Text 20 30 center {}", "long ".repeat(40_000)));
    let elements = |viewport| outline(&text, Projection::new(viewport, 1.0)).elements().len();
    assert!((100..1000).contains(&elements(VIEW)));
    assert_eq!(elements(Viewport::fitting(text.bounds(), [2000, 2000], 0.0)), 6);
}

#[test]
fn the_mark_under_the_pointer_is_picked() {
    let marks = drawing(
        "LineTo 0 60; MoveTo -50 -50; BeginFill 1 0 0; LineTo 50 -50; MoveTo 50 50; MoveTo -50 50; EndFill; \
         MoveTo 30 30; Dot 9; MoveTo -20 -10; Text 20 0 center O; MoveTo 80 0; LineArc -80 0 0 0 180; LineArc 80 0 0 0 -180",
    );
    let at = |x: f64, y: f64| {
        let near = Projection::new(VIEW, 1.0).around(Point::new(x + 100.0, y + 100.0), 5.0);
        near.pick(marks.marks_near(near.reach(), 0..marks.len()))
    };
    let places = [(0.0, 58.0), (0.0, 20.0), (0.0, -47.0), (33.0, 33.0), (-20.0, -17.0), (2.0, 82.0), (0.0, -80.0)];
    assert_eq!(places.map(|(x, y)| at(x, y)), [Some(0), Some(1), Some(2), Some(3), Some(4), Some(6), None]);
}

fn any_number() -> impl Strategy<Value = f64> + Clone {
    let size = prop::sample::select(&[0.0, 1e-300, 1e-9, 1.0, 90.0, 360.0, 1e9, 1e300, f64::MAX][..]);
    (size, prop::sample::select(&[1.0, -1.0, 0.37][..])).prop_map(|(size, factor)| size * factor)
}

proptest! {
    #![proptest_config(crate::runtime::testing::seeded(1500))]

    #[test]
    fn any_numbers_give_a_short_outline_near_the_picture(numbers in prop::array::uniform9(any_number()), fits: bool) {
        let [x, y, center_x, center_y, turn, size, width, far_x, far_y] = numbers;
        let (to, center) = (Point::new(far_x, far_y), Point::new(center_x, center_y));
        let text = crate::drawing::Text { size: size.abs(), angle: turn, align: crate::drawing::Align::default(), text: "So".into() };
        let marks: Drawing = [
            Primitive::MoveTo(Point::new(x, y)),
            Primitive::Width(PenWidth::Units(width.abs())),
            Primitive::Dot(size.abs()),
            Primitive::Text(Box::new(text)),
            Primitive::BeginFill([0.0; 3]),
            Primitive::LineArc(crate::drawing::ArcTo { to, center, turn }),
            Primitive::LineTo(center),
            Primitive::EndFill,
        ].into_iter().collect();
        let viewport = if fits { Viewport::fitting(marks.bounds(), VIEW.size, 5.0) } else { VIEW };
        let path = outline(&marks, Projection::new(viewport, 1.0));
        prop_assert!(path.is_finite() && path.elements().len() < 2000, "{}", path.elements().len());
        prop_assert!(path.control_box().size().max_side() < 3.0 * WIDEST_STROKE, "{:?}", path.control_box());
    }
}
