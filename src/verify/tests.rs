//! Hands the verifier solids that are not the one drawn, so that each check is seen to fire.

use super::{Fault, Rejection, Verified, drawn_marks, unmet_dimensions, verify};
use crate::evidence::{
    Area, Behind, Cut, Extent, Leniency, Mark, Measure, Picture, Section, SectionKind, Style, View,
    ViewSet,
};
use crate::geometry::{Box2, FRONT, Shape, Tolerance, V2, V3, ViewFrame};
use crate::kernel::arrangement::Profile;
use crate::kernel::carve::carve;
use crate::kernel::features::{Body, Feature, Operation};
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use std::sync::Arc;

/// A block with an upright hole, and perhaps a pocket in its top.
#[derive(Clone, Copy)]
struct Block {
    length: f64,
    hole_at: f64,
    /// From where to where along the block.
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
        let outline = rectangle([0.0, 0.0], [self.length, 40.0]);
        let hole = Profile::circle(V2::new(self.hole_at, 20.0), 5.0);
        let mut features = vec![
            upright_prism(Operation::Add, outline, 0.0, 20.0),
            upright_prism(Operation::Cut, hole, -1.0, 21.0),
        ];
        if let Some([from, to]) = self.pocket {
            let pocket = rectangle([from, 10.0], [to, 30.0]);
            features.push(upright_prism(Operation::Cut, pocket, 12.0, 21.0));
        }

        let carved = carve(&features, Tolerance::new(75.0, 0.0), &Deadline::never());
        carved.unwrap().unwrap()
    }
}

fn rectangle(low: [f64; 2], high: [f64; 2]) -> Profile {
    Profile::rectangle(Box2::of([low.into(), high.into()]))
}

fn upright_prism(operation: Operation, profile: Profile, from: f64, to: f64) -> Feature {
    Feature {
        name: "",
        operation,
        dimensions: Default::default(),
        bodies: vec![Body::Prism {
            frame: TOP,
            profile,
            from,
            to,
        }],
    }
}

/// The front and the top view of [`DRAWN`].
fn true_views() -> Vec<View> {
    views(|_| {})
}

/// The same, with `change` made to the marks of each.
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

fn verdict(block: Block, views: &[View], leniency: Leniency) -> Result<Verified, Rejection> {
    verify(Ok(block.solid()), views, leniency, &Deadline::never()).unwrap()
}

/// What is found when the views are taken at their word.
fn faults(block: Block, views: &[View]) -> Vec<Fault> {
    match verdict(block, views, Leniency::default()) {
        Ok(_) => Vec::new(),
        Err(Rejection::Redrawn(found)) => found.iter().map(|mismatch| mismatch.fault).collect(),
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn the_solid_that_was_drawn_passes() {
    assert_eq!(faults(DRAWN, &true_views()), []);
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
        lacks_an_axis: false,
        tangent_edges: true,
        without_hidden: ViewSet::EVERY,
        one_pen: true,
        slips: true,
        missing_edges: true,
    };

    let views = true_views();
    for wrong in [moved_hole, missing_pocket, mirror_image, too_long] {
        assert!(faults(wrong, &views).contains(&Fault::Unexplained));
        assert!(verdict(wrong, &views, utmost).is_err());
    }
}

#[test]
fn missing_edges_and_silhouettes_are_found() {
    let without_hidden = views(|marks| marks.retain(|mark| mark.style == Style::Visible));

    let found = faults(DRAWN, &without_hidden);
    assert!(found.contains(&Fault::Undrawn));
    assert!(found.contains(&Fault::UndrawnSilhouette));
}

#[test]
fn a_stray_line_is_found_in_each_view() {
    let stray = Shape::Line(V2::new(2.0, 2.0), V2::new(6.0, 4.0));
    let with_stray = views(|marks| marks.push(marks[0].with_shape(stray.clone())));

    assert_eq!(faults(DRAWN, &with_stray), [Fault::Stray; 2]);
}

#[test]
fn hidden_edges_that_are_drawn_visible_are_found() {
    let one_pen = views(|marks| {
        for mark in marks {
            mark.style = Style::Visible;
        }
    });

    assert!(faults(DRAWN, &one_pen).contains(&Fault::Visibility));
}

#[test]
fn hatching_over_a_hole_is_found() {
    let mut views = true_views();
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
    let views = true_views();
    let unmet =
        |block: Block, measures: &[Measure]| unmet_dimensions(&block.solid(), &views, measures);

    assert!(unmet(DRAWN, &measures).is_empty());

    let too_long = Block {
        length: 61.0,
        ..DRAWN
    };
    let missing_pocket = Block {
        pocket: None,
        ..DRAWN
    };
    let moved_hole = Block {
        hole_at: 16.0,
        ..DRAWN
    };
    for wrong in [too_long, missing_pocket, moved_hole] {
        assert_eq!(unmet(wrong, &measures).len(), 1);
    }

    let overstated = unmet(DRAWN, &[measure(radius, 5.5)]);
    assert_eq!(overstated[0].found.map(f64::round), Some(5.0));
}
