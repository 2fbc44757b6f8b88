//! Places a section that stands apart from the views, by its cutting plane.
//!
//! The plane cuts the part exactly as far as it runs over the view that marks it. That gives the
//! section's scale and its place along the plane; a second view gives its place across.

use super::trace::Trace;
use crate::evidence::{Behind, SectionKind, Size};
use crate::geometry::{Box2, BoxIndex, Interval, V2, ViewFrame, tolerance};
use crate::interpret::Hints;
use crate::interpret::drawing::Role;
use crate::interpret::layout::figures::Figure;
use crate::interpret::layout::{Apart, MATCHING, Placed};
use crate::interpret::notes::{Notes, Turn, standard_enlargement, stated_turn};
use nalgebra::Matrix2;

/// The lines of a partial section meet those of its view to this share of the view's size. Raised,
/// shifts that differ get the same votes.
const SAME_LEVEL: f64 = 1e-4;
/// Only so many levels of each take part in the vote, whose cost is their product.
const MOST_LEVELS: usize = 64;
/// A removed section keeps within this share of its cut face's diagonal of that face.
const BEYOND_THE_FACE: f64 = 0.1;
/// A break line belongs to a figure within this share of its diagonal,
const BREAK_REACH: f64 = 0.02;
/// and ends it if it is within this share of its length of an end.
const NEAR_THE_END: f64 = 0.1;
/// A figure is its own mirror image to this share of its size.
const SYMMETRY: f64 = MATCHING / 5.0;

/// An error says why it cannot be placed.
pub fn place<'a>(
    figure: &Figure<'a>,
    views: &[Placed],
    notes: &Notes,
    hints: &Hints,
) -> Result<Placed<'a>, String> {
    let mut marks: Vec<(usize, Trace)> = Vec::new();
    for (host, view) in views.iter().enumerate() {
        for trace in notes.traces_across(view.figure.bounds, figure.letter()) {
            marks.push((host, trace.clone()));
        }
    }
    let (host, trace) = match &marks[..] {
        [(_, only)] if only.letter.is_some() || only.arrow.is_some() => marks[0].clone(),
        _ => on_its_centre_line(figure, views, notes)
            .ok_or("no view marks its plane, by its letter or by a centre line through it")?,
    };

    let mut section = Section::new(figure, views, host, trace, turn_of(figure, notes)?, notes)?;
    match section.broken_span(notes) {
        Some(span) => section.fit_by_its_lines(span, notes, hints),
        None => section.fit_by_its_ends(),
    }?;
    Ok(section.placed())
}

/// From the way that its arrows fold a section to the way that it stands on the sheet.
fn turn_of(figure: &Figure, notes: &Notes) -> Result<Matrix2<f64>, String> {
    let stated = figure
        .title
        .and_then(|title| stated_turn(title, &notes.drawing.texts));
    let quarters = match stated {
        None => 0,
        Some(Turn::Quarters(count)) => count,
        Some(Turn::QuarterEitherWay) if (0..2).all(|axis| is_symmetrical(figure, axis)) => 1,
        Some(Turn::QuarterEitherWay) => {
            return Err("its title does not say which way it is turned".into());
        }
        Some(Turn::Other) => return Err("its title does not turn it by 90° or 180°".into()),
    };
    Ok(Matrix2::new(0.0, -1.0, 1.0, 0.0).pow(quarters))
}

/// Places a figure that was drawn on its own plane in the view `host`.
pub fn place_revolved<'a>(
    figure: &Figure<'a>,
    views: &[Placed],
    host: usize,
    along: usize,
    notes: &Notes,
) -> Option<Placed<'a>> {
    let middle = axis_of(figure, along);
    let run = V2::ith(along, views[host].figure.bounds.diagonal());
    let trace = Trace {
        letter: None,
        points: vec![middle - run, middle + run],
        arrow: Some(V2::ith(1 - along, 1.0)),
    };
    let mut section = Section::new(figure, views, host, trace, Matrix2::identity(), notes).ok()?;
    section.fit_by_its_ends().ok()?;
    if section.enlarged != 1.0 {
        return None;
    }

    // In a drawing of several views, it is an ordinary section unless the other view has its width
    // too.
    let width = figure.bounds.size()[1 - along];
    if views.len() > 1
        && section
            .depths()
            .is_some_and(|[near, far]| (far - near - width).abs() > MATCHING * width)
    {
        return None;
    }
    section.kind = SectionKind::Revolved;
    section.behind = Behind::Nothing;
    Some(section.placed())
}

/// A centre line of the figure that goes on across a view is the trace of its plane.
fn on_its_centre_line(figure: &Figure, views: &[Placed], notes: &Notes) -> Option<(usize, Trace)> {
    let reach = figure.bounds.diagonal() * MATCHING;
    for line in &notes.strokes {
        if !matches!(line.role, Role::Centre | Role::Phantom) || !line.shape.is_line() {
            continue;
        }

        let ends = line.shape.ends();
        let across = line.shape.direction(0.5).iamin();
        let axis = axis_of(figure, 1 - across);
        let is_through = ends.iter().all(|end| (end - axis)[across].abs() < reach);
        let trace = Trace {
            letter: None,
            points: ends.into(),
            arrow: None,
        };

        // A line along a view's length is its axis.
        let is_cut = |view: &Placed| {
            trace.crosses(&view.figure.bounds) && view.figure.bounds.size().imax() == across
        };
        if is_through && let Some(host) = views.iter().position(is_cut) {
            return Some((host, trace));
        }
    }
    None
}

/// Where a figure has the part's axis: at the centre of an arc that is as wide as the figure is
/// `along` the paper, or else in its middle.
fn axis_of(figure: &Figure, along: usize) -> V2 {
    let widest = figure
        .strokes
        .iter()
        .filter_map(|stroke| stroke.shape.circle())
        .filter(|circle| figure.bounds.contains(circle.centre))
        .max_by(|a, b| a.radius.total_cmp(&b.radius));

    let least_diameter = figure.bounds.size()[along] * (1.0 - MATCHING);
    match widest {
        Some(circle) if circle.radius * 2.0 > least_diameter => circle.centre,
        _ => figure.bounds.centre(),
    }
}

/// How a section lies along its plane.
struct Fitted {
    enlarged: f64,
    /// Where the host's middle is on the sheet.
    middle: f64,
}

/// A section on its way to being placed. All lengths are in drawing units.
struct Section<'a, 'v> {
    figure: &'v Figure<'a>,
    views: &'v [Placed<'v>],
    host: usize,
    trace: Trace,
    frame: ViewFrame,
    /// The axis of the paper along which the host has the plane.
    along_host: usize,
    /// That along which the section has it. The two differ if the section is turned.
    along: usize,
    /// 1 if the plane runs the same way along both, and else -1.
    sense: f64,
    /// The outline of the cut face.
    face: Box2,
    kind: SectionKind,
    behind: Behind,
    span: Option<[f64; 2]>,
    enlarged: f64,
    /// Where the host's middle is, along the shared axis.
    middle: f64,
}

impl<'a, 'v> Section<'a, 'v> {
    fn new(
        figure: &'v Figure<'a>,
        views: &'v [Placed<'v>],
        host: usize,
        trace: Trace,
        turn: Matrix2<f64>,
        notes: &Notes,
    ) -> Result<Self, String> {
        let run = trace.points[trace.points.len() - 1] - trace.points[0];
        let arrow = trace.arrow.unwrap_or(V2::ith(run.iamin(), 1.0));
        let along_host = arrow.iamin();
        let shared = turn * V2::ith(along_host, 1.0);
        let along = shared.iamax();
        let host_frame = views[host].frame;
        if trace.arrow.is_none() && !is_symmetrical(figure, 1 - along) {
            return Err("its cutting plane has no arrows to say which way round it is".into());
        }

        let eye = -host_frame.raise(arrow);
        let folded = match along_host {
            1 => ViewFrame {
                right: host_frame.up.cross(&eye),
                ..host_frame
            },
            _ => ViewFrame {
                up: eye.cross(&host_frame.right),
                ..host_frame
            },
        };
        let frame = ViewFrame {
            right: folded.raise(turn.transpose() * V2::x()),
            up: folded.raise(turn.transpose() * V2::y()),
            ..folded
        };

        let mut outline = figure.strokes.clone();
        outline.retain(|stroke| notes.outlines(stroke, &figure.hatched));
        let behind = if outline.len() == figure.strokes.len() && !figure.has_branches() {
            Behind::Nothing
        } else {
            Behind::Some
        };
        let face = Figure::of(outline).bounds;
        let kind = SectionKind::Removed;
        Ok(Self {
            figure,
            views,
            host,
            trace,
            frame,
            along_host,
            along,
            sense: shared[along],
            face,
            kind,
            behind,
            span: None,
            enlarged: 1.0,
            middle: 0.0,
        })
    }

    /// Where the plane crosses the host's lines, from the host's middle, with slanted legs turned
    /// into line. They count the way that the section runs.
    fn stations(&self) -> Vec<f64> {
        let host = &self.views[self.host];
        let along = self.along_host;
        let leg_count = self.trace.points.len() - 1;

        let mut stations = Vec::new();
        for (leg, [first, last]) in self.trace.legs().enumerate() {
            // The outer legs are followed outwards, and go on for ever.
            let [from, to] = if leg == 0 {
                [last, first]
            } else {
                [first, last]
            };
            let length = (to - from).norm();
            let way = (to - from) / length;
            let is_outer = leg == 0 || leg + 1 == leg_count;
            let is_in_the_picture = way[along].abs() > tolerance::BLUNT;

            for place in host.figure.crossings(from, way) {
                let is_on_leg = (place >= 0.0 || leg_count == 1) && (place <= length || is_outer);
                if is_on_leg && is_in_the_picture {
                    let station = from[along] + place * way[along].signum() - host.middle[along];
                    stations.push(station * self.sense);
                }
            }
        }
        stations.sort_by(f64::total_cmp);
        stations
    }

    /// How `drawn` covers a span of the host, if it does at a usual scale.
    fn fit(&self, drawn: &Box2, span: Interval) -> Option<Fitted> {
        let enlarged = standard_enlargement(drawn.size()[self.along] / span.length())?;
        Some(Fitted {
            enlarged,
            middle: drawn.centre()[self.along] - span.middle() * enlarged,
        })
    }

    /// By the cut face, or else by the whole picture, being as long as the host is there.
    fn fit_by_its_ends(&mut self) -> Result<(), String> {
        let stations = self.stations();
        let ends = stations.first().zip(stations.last());
        let by_face = ends.and_then(|(&from, &to)| self.fit(&self.face, Interval::new(from, to)));

        // A removed section keeps to the bounds of its cut face; one that shows more shows all that
        // is behind it.
        let near_face = self.face.grown(self.face.diagonal() * BEYOND_THE_FACE);
        let shows_all = by_face.is_none()
            || (self.behind == Behind::Some && self.trace.points.len() > 2)
            || !near_face.encloses(&self.figure.bounds);

        let mut fitted = by_face;
        if fitted.is_none() && self.behind == Behind::Some {
            let half = self.views[self.host].figure.bounds.size()[self.along_host] / 2.0;
            fitted = self.fit(&self.figure.bounds, Interval::new(-half, half));
        }
        let fitted = fitted.ok_or("at no usual scale is it as long as the part is at its plane")?;

        self.enlarged = fitted.enlarged;
        self.middle = fitted.middle;
        if shows_all {
            self.behind = Behind::All;
        }
        Ok(())
    }

    /// Between the break lines that end it, if any does.
    fn broken_span(&self, notes: &Notes) -> Option<[f64; 2]> {
        let bounds = self.figure.bounds;
        let along = self.along;
        let margin = bounds.size()[along] * NEAR_THE_END;

        let mut from = f64::NEG_INFINITY;
        let mut to = f64::INFINITY;
        for line in notes.breaks_in(&bounds.grown(bounds.diagonal() * BREAK_REACH)) {
            let line = line.shape.bounds();
            if line.high[along] < bounds.low[along] + margin {
                from = from.max(line.high[along]);
            }
            if line.low[along] > bounds.high[along] - margin {
                to = to.min(line.low[along]);
            }
        }
        (from.is_finite() || to.is_finite()).then_some([from, to])
    }

    /// A partial section has no ends to go by, so it is slid to where most of its lines meet the
    /// host's.
    fn fit_by_its_lines(
        &mut self,
        span: [f64; 2],
        notes: &Notes,
        hints: &Hints,
    ) -> Result<(), String> {
        let along = self.along;
        let host = &self.views[self.host];
        let marked = Box2::of(self.trace.points.iter().map(|point| point - host.middle));
        let enlarged = Size::enlargement_of(self.figure, notes.drawing, hints);
        let reach = host.figure.bounds.diagonal() * SAME_LEVEL;
        let mut stations = self.stations();
        let marked = marked.low[self.along_host]..marked.high[self.along_host];
        stations.retain(|station| marked.contains(&(station * self.sense)));
        let mut levels = Vec::new();
        for stroke in &self.figure.strokes {
            let line = stroke.shape.bounds();
            if line.size()[along] < reach {
                levels.push(line.low[along] / enlarged);
            }
        }
        let shift = likeliest_shift(levels, stations, reach)
            .ok_or("it is broken off, and its lines do not say where along its plane it lies")?;

        self.middle = shift * enlarged;
        self.enlarged = enlarged;
        self.span = Some(span);
        self.behind = Behind::All;
        self.kind = SectionKind::Partial;
        Ok(())
    }

    /// From where to where the part reaches along the host's eye at the plane, if another view
    /// shows that.
    fn depths(&self) -> Option<[f64; 2]> {
        if self.trace.points.len() != 2 {
            return None;
        }
        let host = &self.views[self.host];
        let run = host.frame.raise(V2::ith(self.along_host, 1.0));
        let witness = self
            .views
            .iter()
            .find(|view| view.frame.eye().dot(&run) != 0.0)?;

        let on_plane = witness.middle + witness.frame.project(host.lift(self.trace.points[0]));
        let depthwise = witness.frame.flatten(host.frame.eye());
        let places = witness.figure.crossings(on_plane, depthwise);
        Some([*places.first()?, *places.last()?])
    }

    fn placed(self) -> Placed<'a> {
        let across = 1 - self.along;
        let eye = self.views[self.host].frame.eye();
        let mut middle = axis_of(self.figure, self.along);
        let mut hinge = None;
        if self.behind == Behind::All {
            middle = self.figure.bounds.centre();
        } else if let Some([near, far]) = self.depths() {
            middle[across] = self.face.centre()[across]
                - self.frame.flatten(eye)[across] * (near + far) / 2.0 * self.enlarged;
            hinge = Some(self.face.centre());
        }
        middle[self.along] = self.middle;

        let is_sided = self.behind != Behind::Nothing || !is_symmetrical(self.figure, across);
        let apart = Apart {
            kind: self.kind,
            behind: self.behind,
            span: self.span,
            mirror: is_sided.then_some((eye, hinge.unwrap_or(middle))),
        };
        Placed {
            figure: self.figure.clone(),
            frame: self.frame,
            middle,
            enlarged: self.enlarged,
            marked: Some((self.host, self.trace)),
            apart: Some(apart),
            is_short: false,
            shown: None,
        }
    }
}

/// The shift that brings more `stations` onto `levels` than any other does, and at least two.
fn likeliest_shift(mut levels: Vec<f64>, mut stations: Vec<f64>, reach: f64) -> Option<f64> {
    for places in [&mut levels, &mut stations] {
        places.sort_by(f64::total_cmp);
        places.dedup_by(|a, b| *a - *b < reach);
        places.truncate(MOST_LEVELS);
    }

    let mut shifts = Vec::new();
    for level in levels {
        shifts.extend(stations.iter().map(|station| level - station));
    }
    shifts.sort_by(f64::total_cmp);

    let mut votes: Vec<&[f64]> = shifts.chunk_by(|a, b| b - a < reach).collect();
    votes.sort_by_key(|same| std::cmp::Reverse(same.len()));
    let best = votes.first()?;
    let is_clear_winner = votes.get(1).is_none_or(|next| next.len() < best.len());
    (best.len() > 1 && is_clear_winner).then_some(best[0])
}

/// Whether the figure is its own mirror image along an axis of the paper.
fn is_symmetrical(figure: &Figure, axis: usize) -> bool {
    let middle = axis_of(figure, 1 - axis)[axis];
    let reach = figure.bounds.diagonal() * SYMMETRY;
    let index = BoxIndex::new(figure.strokes.iter().map(|stroke| stroke.shape.bounds()));
    let mut points = figure
        .strokes
        .iter()
        .flat_map(|stroke| [0.0, 0.37].map(|t| stroke.shape.at(t)));
    points.all(|point| {
        let image = point + V2::ith(axis, 2.0 * (middle - point[axis]));
        index.any(&Box2::at(image).grown(reach), |i| {
            figure.strokes[i].shape.distance(image) < reach
        })
    })
}
