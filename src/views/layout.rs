//! Groups strokes into views, and finds how the views stand to each other.

use super::cutting::{Notes, is_freehand, removed_frame};
use super::sheet::{self, Group};
use super::{SectionKind, ViewFrame};
use crate::Error;
use crate::drawing::Stroke;
use crate::geometry::{Box2, Shape, V2, V3};
use crate::limits::Deadline;

/// Neighbouring views agree in their shared extent to this share of their size.
const MATCHING: f64 = 5e-3;
/// And are out of line by no more than this share of it.
const OUT_OF_LINE: f64 = 0.1;
const MOST_VIEWS: usize = 8;

pub struct Placed<'a> {
    pub strokes: Vec<&'a Stroke>,
    pub bounds: Box2,
    pub frame: ViewFrame,
    /// The kind of a section that does not stand in line with the other views.
    pub apart: Option<SectionKind>,
    /// Its own hatching, by where that is on the sheet.
    pub hatched: Option<Box2>,
}

impl Placed<'_> {
    /// Where the middle of the part is drawn. A removed section has it at the centre of its widest arc.
    pub fn middle(&self) -> V2 {
        let arcs = self.strokes.iter().filter_map(|stroke| {
            if let Shape::Arc { centre, radius, .. } = stroke.shape { Some((radius, centre)) } else { None }
        });
        arcs.filter(|_| self.apart.is_some())
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(self.bounds.centre(), |widest| widest.1)
    }
}

pub struct Layout<'a> {
    /// In third-angle projection, the front view first.
    pub views: Vec<Placed<'a>>,
    pub warnings: Vec<String>,
}

pub fn arrange<'a>(notes: &Notes<'a>, deadline: Deadline) -> Result<Layout<'a>, Error> {
    let groups = sheet::groups(notes, deadline)?;
    let bounds: Vec<Box2> = groups.iter().map(|group| group.bounds).collect();
    let main = |frames: &Vec<(usize, ViewFrame)>| frames.iter().map(|(i, _)| bounds[*i].diagonal()).sum::<f64>();
    let families = (0..groups.len()).map(|front| (standing(&bounds, front), unfold(&bounds, front)));
    let Some((_, frames)) = families.max_by(|a, b| {
        (main(&a.1) as f32).total_cmp(&(main(&b.1) as f32)).then(a.0.0.cmp(&b.0.0)).then(b.0.1.total_cmp(&a.0.1))
    }) else {
        return Err(Error::NoViews("it has no visible or hidden lines".into()));
    };
    let place = |group: &Group<'a>, frame: ViewFrame, apart: Option<SectionKind>| Placed {
        strokes: group.strokes.clone(),
        bounds: group.bounds,
        frame,
        apart,
        hatched: Some(group.bounds),
    };
    let mut layout = Layout {
        views: frames.iter().map(|&(i, frame)| place(&groups[i], frame, None)).collect(),
        warnings: Vec::new(),
    };
    for group in (0..groups.len()).filter(|i| frames.iter().all(|(placed, _)| placed != i)).map(|i| &groups[i]) {
        let (at, source) = (group.bounds.centre(), &group.strokes[0].source);
        let named = format!("the lines around ({:.2}, {:.2}), among them {source},", at.x, at.y);
        if !notes.hatched_in(&group.bounds).is_empty() {
            let label = notes.label_of(&group.bounds);
            let folded = |&(host, frame): &(usize, ViewFrame)| {
                notes
                    .traces(&bounds[host], label.as_deref())
                    .into_iter()
                    .find_map(|trace| notes.arrow(trace))
                    .map(|arrow| removed_frame(&frame, arrow))
            };
            let frame = frames.iter().find_map(folded).ok_or_else(|| {
                Error::NoViews(format!("{named} are a section, but no view marks its plane with arrows"))
            })?;
            layout.views.push(place(group, frame, Some(SectionKind::Removed)));
        } else if group.bounds.diagonal() > main(&frames) / frames.len() as f64 / 8.0 {
            // With one view found, what is left over is likelier a view out of place than a picture.
            if frames.len() == 1 {
                return Err(Error::NoViews(format!("{named} do not line up with any other view")));
            }
            layout.warnings.push(format!("{named} are not in line with the views, and were not used"));
        }
    }
    if let [lone] = &mut layout.views[..] {
        let section = revolved_section(lone, notes);
        layout.views.extend(section);
    }
    if layout.views.len() > MOST_VIEWS {
        return Err(Error::NoViews(format!(
            "{} groups of lines stand in line, more than a part has views",
            layout.views.len()
        )));
    }
    Ok(layout)
}

/// Takes out of a view a hatched figure that stands across its middle, well away from both its ends.
fn revolved_section<'a>(view: &mut Placed<'a>, notes: &Notes) -> Option<Placed<'a>> {
    let hatched = Box2::around(notes.hatched_in(&view.bounds).iter().map(|hatched| hatched.bounds));
    let (along, area) = (view.bounds.size().imax(), hatched.grown(hatched.diagonal() / 8.0));
    let inside = view.bounds.low[along] < area.low[along] && area.high[along] < view.bounds.high[along];
    let broken_out = notes.strokes.iter().any(|stroke| is_freehand(stroke) && area.overlaps(&stroke.shape.bounds()));
    let (own, others): (Vec<&Stroke>, Vec<&Stroke>) =
        view.strokes.iter().partition(|stroke| area.encloses(&stroke.shape.bounds()));
    if !inside
        || broken_out
        || own.is_empty()
        || (hatched.centre() - view.bounds.centre())[1 - along].abs() > hatched.diagonal() / 8.0
    {
        return None;
    }
    (view.strokes, view.hatched) = (others, None);
    let bounds = Box2::around(own.iter().map(|stroke| stroke.shape.bounds()));
    Some(Placed {
        strokes: own,
        bounds,
        frame: removed_frame(&view.frame, V2::ith(along, 1.0)),
        apart: Some(SectionKind::Revolved),
        hatched: Some(bounds),
    })
}

const WAYS: [(usize, f64); 4] = [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)];

pub fn is_in_line(bounds: &[Box2], view: usize) -> bool {
    standing(bounds, view).0 > 0
}

/// The front view has the most neighbours, and of equals stands lowest and farthest left.
fn standing(bounds: &[Box2], view: usize) -> (usize, f64) {
    (
        WAYS.iter().filter(|(axis, sign)| neighbour(bounds, view, *axis, *sign).is_some()).count(),
        bounds[view].centre().sum(),
    )
}

/// The nearest view along `axis`, on the side that `sign` says, that shares the other extent.
fn neighbour(bounds: &[Box2], of: usize, axis: usize, sign: f64) -> Option<usize> {
    let (own, shared) = (&bounds[of], 1 - axis);
    let ahead = |i: usize| (bounds[i].centre() - own.centre())[axis] * sign;
    let in_line = |&i: &usize| {
        (bounds[i].size() - own.size())[shared].abs() < MATCHING * own.diagonal()
            && (bounds[i].centre() - own.centre())[shared].abs() < OUT_OF_LINE * own.size()[shared]
    };
    (0..bounds.len()).filter(|&i| ahead(i) > 0.0).filter(in_line).min_by(|&a, &b| ahead(a).total_cmp(&ahead(b)))
}

/// Rolls the part from view to view.
fn unfold(bounds: &[Box2], front: usize) -> Vec<(usize, ViewFrame)> {
    let mut frames = vec![(front, ViewFrame { origin: V3::zeros(), right: V3::x(), up: V3::z() })];
    let mut next = 0;
    while let Some(&(view, frame)) = frames.get(next).filter(|_| next <= MOST_VIEWS) {
        for (axis, sign) in WAYS {
            if let Some(found) =
                neighbour(bounds, view, axis, sign).filter(|found| frames.iter().all(|(placed, _)| placed != found))
            {
                let away = -frame.eye() * sign;
                frames.push((
                    found,
                    if axis == 0 { ViewFrame { right: away, ..frame } } else { ViewFrame { up: away, ..frame } },
                ));
            }
        }
        next += 1;
    }
    frames
}
