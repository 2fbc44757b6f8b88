//! Hands the verifier solids that are not the one drawn, so that each check is seen to fire.

use super::*;
use crate::evidence::ViewSet;
use crate::evidence::{Area, Behind, Cut, Extent, Measure, Picture, Section, SectionKind};
use crate::geometry::{Box2, FRONT, Shape, V3, ViewFrame};
use crate::kernel::arrangement::Profile;
use crate::kernel::carve::carve;
use crate::kernel::features::{Body, Feature, Operation};

/// A block with an upright hole, and perhaps a pocket in its top.
#[derive(Clone, Copy)]
struct Block {
    length: f64,
    hole_at: f64,
    pocket: Option<[f64; 2]>,
}

const DRAWN: Block = Block {
    length: 60.0,
    hole_at: 15.0,
    pocket: Some([35.0, 50.0]),
};
const TOP: ViewFrame = ViewFrame {
    up: V3::new(0.0, 1.0, 0.0),
    ..FRONT
};

impl Block {
    fn solid(self) -> Solid {
        let prism = |operation, profile, from, to| Feature {
            name: "",
            operation,
            dimensions: Default::default(),
            bodies: vec![Body::Prism {
                frame: TOP,
                profile,
                from,
                to,
            }],
        };
        let area =
            |low: [f64; 2], high: [f64; 2]| Profile::rectangle(Box2::of([low.into(), high.into()]));
        let mut features = vec![
            prism(
                Operation::Add,
                area([0.0, 0.0], [self.length, 40.0]),
                0.0,
                20.0,
            ),
            prism(
                Operation::Cut,
                Profile::circle(V2::new(self.hole_at, 20.0), 5.0),
                -1.0,
                21.0,
            ),
        ];
        features.extend(
            self.pocket.map(|[from, to]| {
                prism(Operation::Cut, area([from, 10.0], [to, 30.0]), 12.0, 21.0)
            }),
        );
        carve(&features, Tolerance::new(75.0, 0.0), &Deadline::never())
            .unwrap()
            .unwrap()
    }
}

/// With `change` made to the marks of each.
fn views(change: impl Fn(&mut Vec<Mark>)) -> Vec<View> {
    let solid = DRAWN.solid();
    let view = |frame: ViewFrame| {
        let mut marks = drawn_marks(&solid, &frame, false);
        change(&mut marks);
        let picture = Picture::new(marks, Vec::new(), solid.tolerance, &Deadline::never()).unwrap();
        View {
            frame,
            picture: Arc::new(picture),
            on_sheet: V2::zeros(),
            scale: 1.0,
            section: None,
            doubtful: Arc::default(),
            mirror: None,
        }
    };
    vec![view(FRONT), view(TOP)]
}

fn faults(block: Block, views: &[View]) -> Vec<Fault> {
    match verify(
        Ok(block.solid()),
        views,
        Leniency::default(),
        &Deadline::never(),
    )
    .unwrap()
    {
        Ok(_) => Vec::new(),
        Err(Rejection::Redrawn(found)) => found.iter().map(|mismatch| mismatch.fault).collect(),
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn the_solid_that_was_drawn_passes() {
    assert_eq!(faults(DRAWN, &views(|_| {})), []);
}

#[test]
fn no_leniency_lets_a_wrong_solid_through() {
    let moved_hole = Block {
        hole_at: 15.2,
        ..DRAWN
    };
    let missing_pocket = Block {
        pocket: None,
        ..DRAWN
    };
    let mirror_image = Block {
        hole_at: 45.0,
        pocket: Some([10.0, 25.0]),
        ..DRAWN
    };
    let too_long = Block {
        length: 60.2,
        ..DRAWN
    };
    let utmost = Leniency {
        tangent_edges: true,
        without_hidden: ViewSet::EVERY,
        one_pen: true,
        slips: true,
        missing_edges: true,
    };
    for wrong in [moved_hole, missing_pocket, mirror_image, too_long] {
        assert!(faults(wrong, &views(|_| {})).contains(&Fault::Unexplained));
        assert!(
            verify(
                Ok(wrong.solid()),
                &views(|_| {}),
                utmost,
                &Deadline::never()
            )
            .unwrap()
            .is_err()
        );
    }
}

#[test]
fn lines_that_are_missing_stray_or_mistyped_are_each_found() {
    use crate::evidence::Style;
    let bare = faults(
        DRAWN,
        &views(|marks| marks.retain(|mark| mark.style == Style::Visible)),
    );
    assert!(bare.contains(&Fault::Undrawn) && bare.contains(&Fault::UndrawnSilhouette));

    let stray = views(|marks| {
        marks.push(marks[0].with_shape(Shape::Line(V2::new(2.0, 2.0), V2::new(6.0, 4.0))))
    });
    assert_eq!(faults(DRAWN, &stray), [Fault::Stray; 2]);

    let one_pen = faults(
        DRAWN,
        &views(|marks| {
            marks
                .iter_mut()
                .for_each(|mark| mark.style = Style::Visible)
        }),
    );
    assert!(one_pen.contains(&Fault::Visibility));
}

#[test]
fn hatching_over_a_hole_is_found() {
    let mut views = views(|_| {});
    views[0].section = Some(Arc::new(Section {
        label: None,
        kind: SectionKind::Full,
        behind: Behind::All,
        cuts: vec![Cut {
            area: Area::Band(Box2::at(V2::zeros()).grown(200.0)),
            depth: -20.0,
        }],
        blanks: Vec::new(),
        samples: vec![(V2::new(15.0, 5.0), true)],
        ribs: Vec::new(),
        enlarged: 1.0,
        turned: 0.0,
    }));
    assert!(faults(DRAWN, &views).contains(&Fault::Hatching));
}

#[test]
fn dimensions_are_measured_on_the_solid() {
    let measure = |extent, stated| Measure {
        view: 1,
        extent,
        stated,
        allowance: 0.0,
    };
    let from_the_end = |to: f64| Extent::Between {
        ends: [V2::zeros(), V2::new(to, 20.0)],
        along: V2::x(),
    };
    let radius = Extent::Radius {
        centre: V2::new(15.0, 20.0),
        drawn: 5.0,
    };
    let measures = [
        measure(from_the_end(60.0), 60.0),
        measure(from_the_end(35.0), 35.0),
        measure(radius, 5.0),
    ];
    let unmet = |block: Block, measures: &[Measure]| {
        unmet_dimensions(&block.solid(), &views(|_| {}), measures)
    };

    assert!(unmet(DRAWN, &measures).is_empty());
    for wrong in [
        Block {
            length: 61.0,
            ..DRAWN
        },
        Block {
            pocket: None,
            ..DRAWN
        },
        Block {
            hole_at: 16.0,
            ..DRAWN
        },
    ] {
        assert_eq!(unmet(wrong, &measures).len(), 1);
    }
    assert_eq!(
        unmet(DRAWN, &[measure(radius, 5.5)])[0]
            .found
            .map(f64::round),
        Some(5.0)
    );
}
