//! Expands blocks, and puts every entity on the sheet.

use super::document::{Document, LARGEST_NUMBER, Record};
use super::pens::Pen;
use super::{curves, hatch, text};
use crate::geometry::heading;
use crate::geometry::{Shape, V2};
use crate::import::DxfError;
use crate::sheet::{Arrowhead, Hatch, Path, Sheet, Source, Text};
use crate::sheet::{Medium, Omission};
use nalgebra::{Affine2, Matrix3};
use std::sync::Arc;

const MOST_WARNINGS: usize = 10;
const DEEPEST_BLOCK: usize = 32;
/// Entities after all blocks are expanded.
const MOST_ENTITIES: usize = 500_000;
/// Group codes read and spline points made, after all blocks are expanded.
const MOST_VALUES: usize = 20_000_000;

/// Which entities are looked at. The next is tried only where one shows no line at all.
#[derive(Clone, Copy)]
struct Selection {
    paper_space: bool,
    switched_off_layers: bool,
}

pub fn flatten(document: &Document) -> Result<Sheet, DxfError> {
    let mut sheet = Sheet::default();
    for (paper_space, switched_off_layers) in [(false, false), (false, true), (true, true)] {
        let selection = Selection {
            paper_space,
            switched_off_layers,
        };
        let mut walk = Walk {
            document,
            selection,
            sheet: Sheet::default(),
            open_blocks: Vec::new(),
            entities: 0,
            values: 0,
        };
        walk.entities(&document.entities, &Affine2::identity(), None)?;
        sheet = walk.sheet;
        if !sheet.paths.is_empty() {
            break;
        }
    }
    sheet.medium = Medium::Cad {
        units: document.variable("$INSUNITS").map(|code| code as i64),
    };
    Ok(sheet)
}

struct Walk<'a> {
    document: &'a Document<'a>,
    selection: Selection,
    sheet: Sheet,
    open_blocks: Vec<String>,
    entities: usize,
    values: usize,
}

impl Walk<'_> {
    fn spend(&mut self, entities: usize, values: usize) -> Result<(), DxfError> {
        (self.entities, self.values) = (self.entities + entities, self.values + values);
        if self.entities > MOST_ENTITIES || self.values > MOST_VALUES {
            return Err(DxfError::PastLimit(format!(
                "with its blocks expanded it has over {MOST_ENTITIES} entities or {MOST_VALUES} values"
            )));
        }
        Ok(())
    }

    fn entities(
        &mut self,
        records: &[Record],
        placement: &Affine2<f64>,
        block: Option<&Pen>,
    ) -> Result<(), DxfError> {
        for (i, &entity) in records.iter().enumerate() {
            self.spend(1, entity.0.len())?;
            let pen = Pen::of(entity, block, self.document);
            let skipped = entity.integer(60) == 1
                || (pen.switched_off && !self.selection.switched_off_layers);
            let on_other_sheet = entity.integer(67) == 1 && !self.selection.paper_space;
            match entity.kind() {
                _ if skipped => {}
                // A title block in paper space still states the scale.
                "TEXT" | "MTEXT" | "ATTRIB" => self.sheet.texts.push(Text {
                    words: text::words(entity),
                    at: point_on(placement, entity.point(10)),
                    height: entity.number_or(40, 0.0) * stretch(placement),
                    run: heading(entity.number_or(50, 0.0).to_radians())
                        * entity.number_or(40, 0.0)
                        * stretch(placement)
                        * text::words(entity).chars().count() as f64,
                }),
                _ if on_other_sheet => {}
                "DIMENSION" => {
                    self.sheet
                        .dimensions
                        .extend(text::dimension(entity, placement, self.document))
                }
                "SOLID" | "LEADER" => self.arrowhead(entity, placement),
                "INSERT" => self.insert(entity, placement, &pen)?,
                "HATCH" => self.hatch(entity, placement)?,
                "LINE" | "ARC" | "CIRCLE" | "ELLIPSE" | "LWPOLYLINE" | "POLYLINE" | "SPLINE" => {
                    self.curve(entity, &records[i + 1..], placement, &pen)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn place(
        &mut self,
        entity: Record,
        shape: &Shape,
        placement: &Affine2<f64>,
    ) -> Result<Shape, DxfError> {
        self.spend(
            0,
            if let Shape::Path(points) = shape {
                points.len()
            } else {
                1
            },
        )?;
        let shape = curves::placed(shape, placement);
        let sane = shape
            .points(f64::INFINITY)
            .iter()
            .all(|point| point.iter().all(|value| value.abs() <= LARGEST_NUMBER));
        if sane {
            Ok(shape)
        } else {
            Err(entity.damaged("it reaches beyond 1e12 units"))
        }
    }

    fn curve(
        &mut self,
        entity: Record,
        following: &[Record],
        placement: &Affine2<f64>,
        pen: &Pen,
    ) -> Result<(), DxfError> {
        entity.check_numbers()?;
        let line_type = self.document.entry("LTYPE", &pen.line_type);
        let source = Arc::new(Source {
            colour: pen.colour,
            weight: pen.weight,
            drawn_on: pen.layer.clone(),
            line_type: pen.line_type.clone(),
            pattern: line_type
                .map(|entry| entry.numbers(49).collect())
                .unwrap_or_default(),
            block: self.open_blocks.last().cloned(),
            ..entity.source()
        });
        self.arrowhead(entity, placement);
        for (shape, fidelity) in curves::of(entity, following)? {
            let shape = self.place(entity, &shape, placement)?;
            if shape.length() > 0.0 {
                self.sheet.paths.push(Path {
                    shape,
                    fidelity,
                    source: source.clone(),
                });
            }
        }
        Ok(())
    }

    fn arrowhead(&mut self, entity: Record, placement: &Affine2<f64>) {
        let placed = |head: Arrowhead| Arrowhead {
            tip: point_on(placement, head.tip),
            back: point_on(placement, head.back),
        };
        self.sheet
            .arrowheads
            .extend(super::arrowheads::of_entity(entity).map(placed));
    }

    fn hatch(&mut self, entity: Record, placement: &Affine2<f64>) -> Result<(), DxfError> {
        entity.check_numbers()?;
        let placement = placement * curves::object_plane(entity);
        let boundary: Vec<Shape> = hatch::boundary(entity)
            .iter()
            .map(|shape| self.place(entity, shape, &placement))
            .collect::<Result<_, _>>()?;
        let is_solid = entity.integer(70) == 1;
        self.sheet
            .arrowheads
            .extend(Arrowhead::of_fill(&boundary).filter(|_| is_solid));
        self.sheet.hatches.push(Hatch { boundary, is_solid });
        Ok(())
    }

    fn insert(
        &mut self,
        entity: Record,
        placement: &Affine2<f64>,
        pen: &Pen,
    ) -> Result<(), DxfError> {
        entity.check_numbers()?;
        let name = entity.name(2);
        let Some(block) = self.document.blocks.get(&name) else {
            let omission = Omission::MissingBlock(name);
            if self.sheet.omissions.len() < MOST_WARNINGS
                && !self.sheet.omissions.contains(&omission)
            {
                self.sheet.omissions.push(omission);
            }
            return Ok(());
        };
        if self.open_blocks.contains(&name) {
            return Err(entity.damaged(&format!("block {name:?} contains itself")));
        }
        if self.open_blocks.len() == DEEPEST_BLOCK {
            return Err(DxfError::PastLimit(format!(
                "its blocks are nested more than {DEEPEST_BLOCK} deep"
            )));
        }
        let turned = Matrix3::new_translation(&entity.point(10))
            * Matrix3::new_rotation(entity.number_or(50, 0.0).to_radians());
        let scaled = Matrix3::new_nonuniform_scaling(&V2::new(
            entity.number_or(41, 1.0),
            entity.number_or(42, 1.0),
        )) * Matrix3::new_translation(&-block.base);
        self.open_blocks.push(name);
        for column in 0..entity.integer(70).max(1) {
            for row in 0..entity.integer(71).max(1) {
                self.spend(1, 0)?;
                let step = V2::new(
                    column as f64 * entity.number_or(44, 0.0),
                    row as f64 * entity.number_or(45, 0.0),
                );
                let copy = Affine2::from_matrix_unchecked(
                    turned * Matrix3::new_translation(&step) * scaled,
                );
                self.entities(
                    &block.entities,
                    &(placement * curves::object_plane(entity) * copy),
                    Some(pen),
                )?;
            }
        }
        self.open_blocks.pop();
        Ok(())
    }
}

pub fn stretch(placement: &Affine2<f64>) -> f64 {
    placement.matrix().column(0).norm()
}

pub fn point_on(placement: &Affine2<f64>, point: V2) -> V2 {
    (placement * nalgebra::Point2::from(point)).coords
}
