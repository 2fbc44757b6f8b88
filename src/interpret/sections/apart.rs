//! Places a section that stands apart from the views, by its cutting plane.
//!
//! The plane cuts the part exactly as far as it runs over the view that marks it. That gives the
//! section's scale and its place along the plane; a second view gives its place across.

use super::trace::Trace;
use crate::evidence::{Behind, SectionKind, Size};
use crate::geometry::{Box2, BoxIndex, Shape, V2, ViewFrame, tolerance};
use crate::interpret::Hints;
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::layout::figures::Figure;
use crate::interpret::layout::{Apart, MATCHING, Placed};
use crate::interpret::notes::{Notes, standard_enlargement};

/// The lines of a partial section meet those of its view to this share of the view's size. Raised,
/// shifts that differ get the same votes.
const SAME_LEVEL: f64 = 1e-4;

/// An error says why it cannot be placed.
pub fn place<'a>(
    figure: &Figure<'a>,
    views: &[Placed],
    notes: &Notes,
    hints: &Hints,
) -> Result<Placed<'a>, String> {
    let marks = views.iter().enumerate().flat_map(|(i, view)| {
        notes
            .traces_across(view.figure.bounds, figure.letter())
            .map(move |trace| (i, trace.clone()))
    });
    let marks: Vec<(usize, Trace)> = marks.collect();
    let (host, trace) = match &marks[..] {
        [(_, only)] if only.letter.is_some() || only.arrow.is_some() => marks[0].clone(),
        _ => on_its_centre_line(figure, views, notes)
            .ok_or("no view marks its plane, by its letter or by a centre line through it")?,
    };
    let mut section = Section::new(figure, views, host, trace, notes)?;
    match section.broken_span(notes) {
        Some(span) => section.fit_by_its_lines(span, notes, hints),
        None => section.fit_by_its_ends(),
    }?;
    Ok(section.placed())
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
    let mut section = Section::new(figure, views, host, trace, notes).ok()?;
    section
        .fit_by_its_ends()
        .ok()
        .filter(|()| section.enlarged == 1.0)?;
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
    (section.kind, section.behind) = (SectionKind::Revolved, Behind::Nothing);
    Some(section.placed())
}

/// A centre line of the figure that goes on across a view is the trace of its plane.
fn on_its_centre_line(figure: &Figure, views: &[Placed], notes: &Notes) -> Option<(usize, Trace)> {
    let lines = || {
        notes.strokes.iter().filter(|stroke| {
            matches!(
                (stroke.role, &stroke.shape),
                (Role::Centre | Role::Phantom, Shape::Line(..))
            )
        })
    };
    let reach = figure.bounds.diagonal() * MATCHING;
    let mut traces = lines().filter_map(|line| {
        let ends = line.shape.ends();
        let across = line.shape.direction(0.5).iamin();
        let is_through = ends
            .iter()
            .all(|end| (end - axis_of(figure, 1 - across))[across].abs() < reach);
        let trace = Trace {
            letter: None,
            points: ends.into(),
            arrow: None,
        };
        // A line along a view's length is its axis.
        let host = views.iter().position(|view| {
            trace.crosses(&view.figure.bounds) && view.figure.bounds.size().imax() == across
        });
        Some((host.filter(|_| is_through)?, trace))
    });
    traces.next()
}

/// Where a figure has the part's axis: at the centre of an arc that is as wide as the figure is
/// `along` the paper, or else in its middle.
fn axis_of(figure: &Figure, along: usize) -> V2 {
    let arcs = figure
        .strokes
        .iter()
        .filter_map(|stroke| match stroke.shape {
            Shape::Arc { centre, radius, .. } if figure.bounds.contains(centre) => {
                Some((radius, centre))
            }
            _ => None,
        });
    let widest = arcs.max_by(|a, b| a.0.total_cmp(&b.0));
    widest
        .filter(|(radius, _)| radius * 2.0 > figure.bounds.size()[along] * (1.0 - MATCHING))
        .map_or(figure.bounds.centre(), |widest| widest.1)
}

/// A section on its way to being placed. All lengths are in drawing units.
struct Section<'a, 'v> {
    figure: &'v Figure<'a>,
    views: &'v [Placed<'v>],
    host: usize,
    trace: Trace,
    frame: ViewFrame,
    /// The axis of the paper that it shares with the host.
    along: usize,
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
        notes: &Notes,
    ) -> Result<Self, String> {
        let run = trace.points[trace.points.len() - 1] - trace.points[0];
        let arrow = trace.arrow.unwrap_or(V2::ith(run.iamin(), 1.0));
        let along = arrow.iamin();
        let host_frame = views[host].frame;
        if trace.arrow.is_none() && !is_symmetrical(figure, 1 - along) {
            return Err("its cutting plane has no arrows to say which way round it is".into());
        }
        let eye = -host_frame.raise(arrow);
        let frame = match along {
            1 => ViewFrame {
                right: host_frame.up.cross(&eye),
                ..host_frame
            },
            _ => ViewFrame {
                up: eye.cross(&host_frame.right),
                ..host_frame
            },
        };
        let outline: Vec<&Stroke> = figure
            .strokes
            .iter()
            .copied()
            .filter(|stroke| notes.outlines(stroke, &figure.hatched))
            .collect();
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
            along,
            face,
            kind,
            behind,
            span: None,
            enlarged: 1.0,
            middle: 0.0,
        })
    }

    /// Where the plane crosses the host's lines, from the host's middle, with slanted legs turned
    /// into line.
    fn stations(&self) -> Vec<f64> {
        let host = &self.views[self.host];
        let along = self.along;
        let legs = self.trace.legs().collect::<Vec<_>>();
        let of_leg = |(i, &[a, b]): (usize, &[V2; 2])| {
            let [from, to] = if i == 0 { [b, a] } else { [a, b] };
            let length = (b - a).norm();
            let way = (to - from) / length;
            let is_outer = i == 0 || i + 1 == legs.len();
            // The outer legs go on for ever.
            let on_leg = move |place: &f64| {
                (*place >= 0.0 || self.trace.points.len() == 2) && (*place <= length || is_outer)
            };
            let places = host
                .figure
                .crossings(from, way)
                .into_iter()
                .filter(on_leg)
                .filter(move |_| way[along].abs() > tolerance::BLUNT);
            places.map(move |place| from[along] + place * way[along].signum() - host.middle[along])
        };
        let mut stations: Vec<f64> = legs.iter().enumerate().flat_map(of_leg).collect();
        stations.sort_by(f64::total_cmp);
        stations
    }

    /// By the cut face, or else by the whole picture, being as long as the host is there.
    fn fit_by_its_ends(&mut self) -> Result<(), String> {
        let stations = self.stations();
        let along = self.along;
        let half = self.views[self.host].figure.bounds.size()[self.along] / 2.0;
        let fit = |drawn: &Box2, from: f64, to: f64| {
            let enlarged = standard_enlargement(drawn.size()[along] / (to - from))?;
            Some((
                enlarged,
                drawn.centre()[along] - (from + to) / 2.0 * enlarged,
            ))
        };
        let by_face = stations
            .first()
            .zip(stations.last())
            .and_then(|(&from, &to)| fit(&self.face, from, to));
        let whole = fit(&self.figure.bounds, -half, half).filter(|whole| {
            self.behind == Behind::Some && by_face.is_none_or(|face| face.0 == whole.0)
        });
        (self.enlarged, self.middle) = by_face
            .or(whole)
            .ok_or("at no usual scale is it as long as the part is at its plane")?;
        // A removed section keeps to the bounds of its cut face; one that shows more shows all that
        // is behind it.
        if by_face.is_none()
            || (self.behind == Behind::Some && self.trace.points.len() > 2)
            || !self
                .face
                .grown(self.face.diagonal() / 10.0)
                .encloses(&self.figure.bounds)
        {
            self.behind = Behind::All;
        }
        Ok(())
    }

    /// Between the break lines that end it, if any does.
    fn broken_span(&self, notes: &Notes) -> Option<[f64; 2]> {
        let bounds = self.figure.bounds;
        let along = self.along;
        let breaks: Vec<Box2> = notes
            .breaks_in(&bounds.grown(bounds.diagonal() / 50.0))
            .iter()
            .map(|line| line.shape.bounds())
            .collect();
        let margin = bounds.size()[along] / 10.0;
        let from = breaks
            .iter()
            .map(|line| line.high[along])
            .filter(|&high| high < bounds.low[along] + margin)
            .fold(f64::NEG_INFINITY, f64::max);
        let to = breaks
            .iter()
            .map(|line| line.low[along])
            .filter(|&low| low > bounds.high[along] - margin)
            .fold(f64::INFINITY, f64::min);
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
        const MOST_LEVELS: usize = 64;
        let along = self.along;
        let host = &self.views[self.host];
        let marked = Box2::of(self.trace.points.iter().map(|point| point - host.middle));
        let enlarged = Size::enlargement_of(self.figure, notes.drawing, hints);
        let reach = host.figure.bounds.diagonal() * SAME_LEVEL;
        let distinct = |mut places: Vec<f64>| {
            places.sort_by(f64::total_cmp);
            places.dedup_by(|a, b| *a - *b < reach);
            places.truncate(MOST_LEVELS);
            places
        };
        let stations = distinct(
            self.stations()
                .into_iter()
                .filter(|station| (marked.low[along]..marked.high[along]).contains(station))
                .collect(),
        );
        let across = self
            .figure
            .strokes
            .iter()
            .map(|stroke| stroke.shape.bounds())
            .filter(|line| line.size()[along] < reach);
        let levels = distinct(across.map(|line| line.low[along] / enlarged).collect());
        let mut shifts: Vec<f64> = levels
            .iter()
            .flat_map(|level| stations.iter().map(move |station| level - station))
            .collect();
        shifts.sort_by(f64::total_cmp);
        let mut votes: Vec<&[f64]> = shifts.chunk_by(|a, b| b - a < reach).collect();
        votes.sort_by_key(|same| std::cmp::Reverse(same.len()));
        let best = votes.first().filter(|best| {
            best.len() > 1 && votes.get(1).is_none_or(|next| next.len() < best.len())
        });
        self.middle = best
            .ok_or("it is broken off, and its lines do not say where along its plane it lies")?[0]
            * enlarged;
        (self.enlarged, self.span, self.behind, self.kind) =
            (enlarged, Some(span), Behind::All, SectionKind::Partial);
        Ok(())
    }

    /// From where to where the part reaches along the host's eye at the plane, if another view
    /// shows that.
    fn depths(&self) -> Option<[f64; 2]> {
        let host = &self.views[self.host];
        let witness = self.views.iter().find(|view| {
            view.frame
                .eye()
                .dot(&host.frame.raise(V2::ith(self.along, 1.0)))
                != 0.0
        })?;
        let on_plane = witness.middle + witness.frame.project(host.lift(self.trace.points[0]));
        let places = witness
            .figure
            .crossings(on_plane, witness.frame.flatten(host.frame.eye()));
        Some([*places.first()?, *places.last()?]).filter(|_| self.trace.points.len() == 2)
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
        }
    }
}

/// Whether the figure is its own mirror image along an axis of the paper.
fn is_symmetrical(figure: &Figure, axis: usize) -> bool {
    let middle = axis_of(figure, 1 - axis)[axis];
    let reach = figure.bounds.diagonal() * MATCHING / 5.0;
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
