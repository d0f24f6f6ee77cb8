use super::*;
use crate::drawing::Primitive::{self, LineTo, MoveTo};
use crate::drawing::shape::Edge;
use crate::drawing::testing::{drawing, primitives};
use crate::drawing::{Point, Shape};
use crate::limits::MAX_STROKES;

fn spiral_point(index: usize) -> Point {
    let angle = index as f64 / 500.0;
    Point::new(1e6 + angle * angle.cos(), angle * angle.sin())
}

/// A spiral far from zero, with a jump before every `run`th stroke.
fn spiral(strokes: usize, run: usize) -> impl Iterator<Item = Primitive> {
    (0..strokes).flat_map(move |index| {
        let jump = index.is_multiple_of(run).then(|| MoveTo(spiral_point(2 * index)));
        jump.into_iter().chain([LineTo(spiral_point(2 * index + 1))])
    })
}

#[track_caller]
fn check_bounds(stream: &str, expected: [f64; 4]) {
    let Bounds { min, max } = drawing(stream).bounds();
    assert_eq!([min.x, min.y, max.x, max.y].map(f64::round), expected);
}

/// How many edges each contour of an area has.
#[track_caller]
fn check_contours(way: &str, expected: &[usize]) {
    let drawing = drawing(&format!("BeginFill 0 0 0; {way}; EndFill"));
    let Shape::Area(area) = drawing.mark(0).unwrap().shape else { panic!("no area") };
    let contours = area.edges().split(|edge| matches!(edge, Edge::Start(_))).skip(1);
    assert_eq!(contours.map(<[_]>::len).collect::<Vec<_>>(), expected);
}

#[test]
fn strokes_come_back_exact_enough_for_a_million_times_zoom() {
    let drawing: Drawing = spiral(10_000, 7).collect();
    let pixel = drawing.bounds().half_size()[0] * 2.0 / 2000.0 / 1e6;
    assert_eq!(drawing.marks().count(), 10_000);
    for (index, mark) in drawing.marks().enumerate() {
        let (start, [from, to]) = (spiral_point(2 * index - usize::from(mark.joined)), mark.shape.ends());
        assert_eq!(mark.joined, index % 7 != 0);
        assert!(from.distance(start).max(to.distance(spiral_point(2 * index + 1))) < pixel / 20.0);
        assert_eq!(drawing.mark(index), Some(mark));
    }
    assert_eq!(drawing.mark(10_000), None);
    assert!(drawing.marks_in(4000..20_000).eq(drawing.marks().skip(4000)));
}

#[test]
fn a_stroke_costs_at_most_32_bytes_even_when_each_stands_alone() {
    let bytes =
        |run| spiral(100_000, run).collect::<Drawing>().chunks.iter().map(|it| it.memory_bytes()).sum::<usize>();
    assert!(bytes(usize::MAX) < 19 * 100_000);
    assert!(bytes(1) < 31 * 100_000);
}

#[test]
fn the_index_finds_what_a_full_search_finds_and_skips_most_of_the_rest() {
    let drawing: Drawing = spiral(50_000, 1000).collect();
    let area = Bounds::EMPTY.with(spiral_point(40_000)).grown(5.0);
    let touches = |(_, mark): &(usize, Mark<'_>)| area.touches(&mark.shape.bounds());
    let searched: Vec<_> = drawing.marks().enumerate().take(20_100).skip(19_700).filter(touches).collect();
    assert!(!searched.is_empty());
    assert_eq!(drawing.marks_near(area, 19_700..20_100).filter(touches).collect::<Vec<_>>(), searched);
    assert!(drawing.has_few_near(area, 0..50_000, 15_000));
    assert!(!drawing.has_few_near(drawing.bounds(), 0..50_000, 15_000));
}

#[test]
fn marks_are_numbered_as_an_extent_counts_them_and_keep_their_style() {
    let stream = "Opacity 0.5; BeginFill 1 0 0; Width 3; LineTo 9 0; Opacity 1; Dot 2; LineArc 0 9 0 0 90; EndFill; \
                  Background 0 0 1; Text 9 0 left 龜a龜; BeginFill 0 0 0; MoveTo 500 0; MoveTo 0 500";
    let (mut builder, mut extent) = (DrawingBuilder::default(), Extent::default());
    for (origin, primitive) in (0..).zip(primitives(stream)) {
        extent.advance(&primitive);
        builder.push(primitive, origin);
        assert_eq!(builder.drawing().extent(), extent);
    }
    let drawing = builder.drawing();
    let marks: Vec<_> = drawing.marks().map(|mark| (mark.origin, mark.style.opacity, mark.style.color.0[0])).collect();
    assert_eq!(marks, [(1, 0.5, 255), (3, 0.5, 0), (5, 1.0, 0), (6, 1.0, 0), (9, 1.0, 0), (10, 1.0, 0)]);
    assert_eq!((drawing.background(), drawing.missing_characters()), (Some(Rgb([0, 0, 255])), vec!['龜']));
    assert_eq!([0, 1, 3, 4, 5].map(|marks| drawing.extent_at(marks).open_area), [None, Some(0), Some(0), None, None]);
    assert!(drawing.bounds().max.x < 50.0, "an area that never ends is not there");
    assert!(drawing.marks().collect::<Drawing>().marks().eq(drawing.marks()));
}

#[test]
fn an_area_may_end_long_after_its_chunk_was_sealed() {
    let mut builder = DrawingBuilder::default();
    for primitive in primitives("BeginFill 1 0 0; MoveTo 0 -900").into_iter().chain(spiral(10_000, usize::MAX)) {
        builder.push(primitive, 0);
    }
    let (before, corner) = (builder.drawing(), Bounds::EMPTY.with(Point::new(0.0, -900.0)));
    builder.push(Primitive::EndFill, 0);
    assert_eq!(before.marks_near(corner, 0..1).count(), 0);
    assert_eq!(builder.drawing().marks_near(corner, 0..1).count(), 1);
    assert_eq!(builder.drawing().bounds().min.y, -900.0);
}

#[test]
fn bounds_hold_everything_whole() {
    check_bounds("Width 20; LineTo 100 0", [-10.0, -10.0, 110.0, 10.0]);
    check_bounds("MoveTo 5 5; Width 90; Dot 10", [-5.0, -5.0, 15.0, 15.0]);
    check_bounds("LineArc 200 0 100 0 180", [0.0, -100.0, 200.0, 0.0]);
    check_bounds("MoveTo 30 40; LineArc -30 40 0 0 73.739795", [-30.0, 40.0, 30.0, 50.0]);
    check_bounds("MoveTo 30 40; LineArc 30 40 0 0 -1.08e9", [-50.0, -50.0, 50.0, 50.0]);
    check_bounds("LineArc 0 -100 1e300 0 5.729577951e-297", [0.0, -100.0, 0.0, 0.0]);
    check_bounds("BeginFill 0 0 0; MoveTo 90 -10; MoveArc 90 -10 90 0 360; EndFill", [80.0, -10.0, 100.0, 10.0]);
    check_bounds("Text 100 90 left I", [0.0, 9.0, 73.0, 18.0]);
}

#[test]
fn a_way_out_and_back_is_no_part_of_an_outline() {
    check_contours("MoveTo 0 -400; MoveArc 0 -400 0 0 360; MoveTo 0 0; MoveTo 9 0; MoveArc 9 0 0 0 -360", &[1, 1]);
    check_contours(
        "MoveTo 90 0; MoveTo 90 90; MoveTo 50 20; MoveTo 60 20; MoveTo 60 30; MoveTo 50 20; MoveTo 90 90",
        &[3, 3],
    );
    check_contours("MoveTo 90 0; MoveTo 200 0; MoveTo 150 1e-14; MoveTo 150 90", &[4]);
    check_contours("MoveTo 90 0; MoveTo 90 90; MoveTo 0 90; MoveTo 1e-14 0", &[4]);
    check_contours("MoveTo 90 0; MoveTo 90 90; MoveTo 0 90", &[4]);
    check_contours("MoveTo 90 0; MoveTo 0 0", &[]);
    check_contours("MoveTo 90 90; MoveTo 30 30; MoveTo 60 60", &[]);
    check_contours("MoveArc 9 -9 9 0 90; MoveArc 0 0 9 0 -90", &[]);
    check_contours("MoveTo 1e-200 0; MoveTo 0 1e-200", &[3]);
    check_contours("MoveTo 1e300 1e300; MoveTo 1 0", &[3]);
}

#[test]
fn nothing_is_settled_past_an_open_area_or_inside_a_translucent_path() {
    let start = primitives("LineTo 1 1; Opacity 0.5; LineTo 2 2");
    let drawing: Drawing = start.into_iter().chain(spiral(10_000, 9000)).collect();
    let settled = |marks, open_area| drawing.settled(Extent { marks, open_area });
    let ends = [1, 2, 3, 9001, 9002, 10_002].map(|marks| settled(marks, None));
    assert_eq!(ends, [1, 2, 2, 2, 9002, 9002]);
    assert_eq!(settled(9002, Some(1)), 1);
}

#[test]
fn edges_and_characters_count_towards_the_limit() {
    let mut builder = DrawingBuilder::default();
    builder.weight = MAX_STROKES - 7;
    for primitive in primitives("BeginFill 0 0 0; MoveTo 1 0; LineTo 1 1; EndFill; MoveTo 0 0; Text 9 0 left été") {
        builder.push(primitive, 0);
    }
    assert!(builder.overflow().is_none());
    builder.push(Primitive::Dot(1.0), 0);
    assert!(builder.overflow().is_some() && builder.len() == 3);
}
