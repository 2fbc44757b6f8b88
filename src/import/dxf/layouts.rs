//! Makes one sheet of the model and the layout that prints it.
//!
//! The sheet is in the model's coordinates, as the viewport that shows the most has them.

use super::document::{Document, Record};
use super::flatten::{Sight, Walk};
use super::mask::Mask;
use crate::geometry::{V2, tolerance};
use crate::import::DxfError;
use crate::sheet::{Medium, Omission, Sheet};
use nalgebra::{Affine2, Matrix3};

/// A layout with more viewports than this is a catalogue. The rest of them are not looked through.
const MOST_VIEWPORTS: usize = 24;

pub fn sheet(document: &Document, page: Option<usize>) -> Result<Sheet, DxfError> {
    let mut layouts = document.layouts();
    if let Some(page) = page {
        let pages = layouts.len().max(1);
        if !(1..=pages).contains(&page) {
            return Err(DxfError::NoSuchPage { page, pages });
        }
        layouts = layouts.into_iter().skip(page - 1).take(1).collect();
    }

    let mut walk = Walk::new(document);
    let model = document.model();
    let mut sheet = walk.sheet(&model, &Sight::default())?;
    if sheet.paths.is_empty() {
        sheet = without_a_model(&mut walk, &model, &layouts)?;
    } else {
        sheet = with_layouts(&mut walk, sheet, &model, &layouts)?;
    }
    sheet.medium = Medium::Cad {
        units: document.variable("$INSUNITS").map(|code| code as i64),
    };
    Ok(sheet)
}

/// The layout with the most lines, or else the model with all its layers switched on.
fn without_a_model(
    walk: &mut Walk,
    model: &[Record],
    layouts: &[Vec<Record>],
) -> Result<Sheet, DxfError> {
    let mut sheets = vec![walk.sheet(
        model,
        &Sight {
            shows_all_layers: true,
            ..Sight::default()
        },
    )?];
    for layout in layouts {
        sheets.push(walk.sheet(layout, &Sight::default())?);
    }
    sheets.sort_by_key(|sheet| std::cmp::Reverse(sheet.paths.len()));

    let mut fullest = sheets.remove(0);
    for other in sheets {
        if !other.paths.is_empty() {
            fullest.omit(Omission::OtherLayouts);
        }
        other
            .omissions
            .into_iter()
            .for_each(|omission| fullest.omit(omission));
    }
    Ok(fullest)
}

fn with_layouts(
    walk: &mut Walk,
    mut sheet: Sheet,
    model: &[Record],
    layouts: &[Vec<Record>],
) -> Result<Sheet, DxfError> {
    let mut in_use = Vec::new();
    for layout in layouts {
        let mut viewports = Viewport::all(layout, walk.document);
        viewports.retain(|viewport| viewport.count_shown(&sheet) > 0);
        // A layout that was only opened has one viewport and nothing else.
        let has_content = layout.iter().any(|entity| entity.kind() != "VIEWPORT");
        if has_content
            || viewports.len() > 1
            || viewports.iter().any(|viewport| !viewport.frozen.is_empty())
        {
            viewports
                .sort_by_cached_key(|viewport| std::cmp::Reverse(viewport.count_shown(&sheet)));
            in_use.push((layout, viewports));
        }
    }
    let shown =
        |viewports: &[Viewport]| viewports.first().map_or(0, |main| main.count_shown(&sheet));
    in_use.sort_by_cached_key(|(_, viewports)| std::cmp::Reverse(shown(viewports)));
    let Some((layout, viewports)) = in_use.first() else {
        return Ok(sheet);
    };

    let mut paper = Sight::default();
    if let Some(main) = viewports.first() {
        paper.placement = main.to_paper.inverse();
        // Several layouts share the model out between them, and a window that cuts a view shows a
        // detail.
        if in_use.len() == 1 && !main.cuts_much(&sheet) {
            sheet = through(walk, model, viewports)?;
        }
        sheet.viewport_scale = Some(main.scale);
    }
    // The lines on the paper are the frame's. Its texts state the scale, the units and the
    // callouts.
    let on_paper = walk.sheet(layout, &paper)?;
    sheet.texts.extend(on_paper.texts);
    sheet.leaders.extend(on_paper.leaders);
    Ok(sheet)
}

/// The model as the viewports show it. The first of them is the main one.
fn through(walk: &mut Walk, model: &[Record], viewports: &[Viewport]) -> Result<Sheet, DxfError> {
    let mut sheet = Sheet::default();
    for (place, viewport) in viewports.iter().enumerate() {
        let from_paper = viewports[0].to_paper.inverse();
        let sight = Sight {
            placement: if place == 0 {
                Affine2::identity()
            } else {
                from_paper * viewport.to_paper
            },
            window: Mask::new(&viewport.corners, &from_paper),
            frozen: viewport.frozen.clone(),
            shows_all_layers: false,
        };
        sheet.append(walk.sheet(model, &sight)?);
    }
    Ok(sheet)
}

struct Viewport {
    to_paper: Affine2<f64>,
    /// Length on the paper over length in the model.
    scale: f64,
    /// Two opposite ones, on the paper.
    corners: [V2; 2],
    in_model: Mask,
    frozen: Vec<String>,
}

impl Viewport {
    fn all(layout: &[Record], document: &Document) -> Vec<Self> {
        // The first is the window on the paper itself.
        let entities = layout
            .iter()
            .filter(|entity| entity.kind() == "VIEWPORT")
            .skip(1);
        entities
            .filter_map(|&entity| Self::of(entity, document))
            .take(MOST_VIEWPORTS)
            .collect()
    }

    /// `None` if it is switched off, or does not look down on the model.
    fn of(entity: Record, document: &Document) -> Option<Self> {
        const SWITCHED_OFF: i64 = 0x2_0000;
        entity.check_numbers().ok()?;
        let scale = Some(entity.number(41)? / entity.number(45)?)
            .filter(|scale| scale.is_normal() && *scale > 0.0)?;
        let looks_down = entity.point(16).norm() < tolerance::ANGLE * entity.number_or(36, 1.0);
        if entity.integer(90) & SWITCHED_OFF != 0 || !looks_down {
            return None;
        }

        let to_paper = Affine2::from_matrix_unchecked(
            Matrix3::new_translation(&entity.point(10))
                * Matrix3::new_scaling(scale)
                * Matrix3::new_translation(&-entity.point(12))
                * Matrix3::new_rotation(entity.number_or(51, 0.0).to_radians())
                * Matrix3::new_translation(&-entity.point(17)),
        );
        let half = V2::new(entity.number(40)?, entity.number(41)?) / 2.0;
        let corners = [entity.point(10) - half, entity.point(10) + half];
        let frozen = entity
            .all(331)
            .chain(entity.all(341))
            .filter_map(|handle| document.object(handle.text()));
        Some(Self {
            in_model: Mask::new(&corners, &to_paper.try_inverse()?)?,
            to_paper,
            scale,
            corners,
            frozen: frozen.map(|layer| layer.name(2)).collect(),
        })
    }

    fn count_shown(&self, model: &Sheet) -> usize {
        model
            .paths
            .iter()
            .filter(|path| self.in_model.contains(path.shape.at(0.5)))
            .count()
    }

    /// Whether its border runs through more than the odd centre line.
    fn cuts_much(&self, model: &Sheet) -> bool {
        const ODD_LINES: f64 = 0.03;
        let is_cut =
            |ends: &[V2; 2]| self.in_model.contains(ends[0]) != self.in_model.contains(ends[1]);
        let cut = model
            .paths
            .iter()
            .map(|path| path.shape.ends())
            .filter(is_cut)
            .count();
        cut as f64 > ODD_LINES * self.count_shown(model) as f64
    }
}
