//! Expands blocks, and puts every entity on the sheet.

use super::document::{Document, LARGEST_NUMBER, Record};
use super::mask::{Mask, WHOLE};
use super::pens::{LayerState, Pen};
use super::placement::point_on;
use super::{curves, dimensions, hatch, leaders, text};
use crate::geometry::{Interval, Shape, V2};
use crate::import::DxfError;
use crate::sheet::{Arrowhead, Fidelity, Hatch, Omission, Path, Sheet, Source};
use nalgebra::{Affine2, Matrix3};
use std::sync::Arc;

const DEEPEST_BLOCK: usize = 32;
/// Entities after all blocks are expanded.
const MOST_ENTITIES: usize = 500_000;
/// Group codes read and spline points made, after all blocks are expanded.
const MOST_VALUES: usize = 20_000_000;

const CURVES: [&str; 9] = [
    "LINE",
    "ARC",
    "CIRCLE",
    "ELLIPSE",
    "LWPOLYLINE",
    "POLYLINE",
    "SPLINE",
    "TRACE",
    "MLINE",
];
/// These draw no edge, so nothing is lost with them. Any other kind that is not read is named.
const NO_EDGES: [&str; 17] = [
    "ACAD_TABLE",
    "ARC_DIMENSION",
    "ATTDEF",
    "ENDBLK",
    "IMAGE",
    "LARGE_RADIAL_DIMENSION",
    "LIGHT",
    "OLE2FRAME",
    "OLEFRAME",
    "POINT",
    "RAY",
    "RTEXT",
    "SEQEND",
    "TOLERANCE",
    "VERTEX",
    "VIEWPORT",
    "XLINE",
];

/// How some entities are looked at.
#[derive(Default)]
pub struct Sight {
    pub placement: Affine2<f64>,
    /// What is outside it is not seen.
    pub window: Option<Mask>,
    /// Layers that are frozen in this viewport only.
    pub frozen: Vec<String>,
    pub shows_all_layers: bool,
}

/// The limits hold for all the sheets that one walk makes.
pub struct Walk<'a> {
    pub document: &'a Document<'a>,
    sheet: Sheet,
    open_blocks: Vec<String>,
    /// The viewport's window, and the clips of the open blocks.
    windows: Vec<Mask>,
    frozen: Vec<String>,
    shows_all_layers: bool,
    entities: usize,
    values: usize,
}

impl<'a> Walk<'a> {
    pub fn new(document: &'a Document<'a>) -> Self {
        Self {
            document,
            sheet: Sheet::default(),
            open_blocks: Vec::new(),
            windows: Vec::new(),
            frozen: Vec::new(),
            shows_all_layers: false,
            entities: 0,
            values: 0,
        }
    }

    pub fn sheet(&mut self, entities: &[Record], sight: &Sight) -> Result<Sheet, DxfError> {
        self.entities = 0;
        self.windows = sight.window.iter().cloned().collect();
        self.frozen.clone_from(&sight.frozen);
        self.shows_all_layers = sight.shows_all_layers;
        self.entities(entities, &sight.placement, None)?;
        Ok(std::mem::take(&mut self.sheet))
    }

    fn spend(&mut self, entities: usize, values: usize) -> Result<(), DxfError> {
        (self.entities, self.values) = (self.entities + entities, self.values + values);
        if self.entities > MOST_ENTITIES || self.values > MOST_VALUES {
            return Err(DxfError::PastLimit(format!(
                "with its blocks expanded it has over {MOST_ENTITIES} entities or {MOST_VALUES} \
                 values"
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
            if self.is_printed(entity, &pen) {
                self.entity(entity, &records[i + 1..], placement, &pen)?;
            }
        }
        Ok(())
    }

    fn is_printed(&mut self, entity: Record, pen: &Pen) -> bool {
        if entity.integer(60) == 1 {
            return false;
        }
        let is_block = entity.kind() == "INSERT";
        let omission = match pen.state {
            _ if self.shows_all_layers => return true,
            LayerState::Frozen => return false,
            _ if self.frozen.contains(&pen.layer) => Omission::FrozenInViewport(pen.layer.clone()),
            LayerState::Off => return is_block,
            LayerState::Unplotted if !is_block => Omission::Unplotted(pen.layer.clone()),
            _ => return true,
        };
        if is_block || CURVES.contains(&entity.kind()) {
            self.sheet.omit(omission);
        }
        false
    }

    fn is_in_sight(&self, point: V2) -> bool {
        self.windows.iter().all(|window| window.contains(point))
    }

    fn entity(
        &mut self,
        entity: Record,
        following: &[Record],
        placement: &Affine2<f64>,
        pen: &Pen,
    ) -> Result<(), DxfError> {
        const CONSTANT: i64 = 2;
        const MESH: i64 = 16 | 64;
        match entity.kind() {
            "TEXT" | "MTEXT" | "ATTRIB" => self.text(entity, placement),
            "ATTDEF" if entity.integer(70) & CONSTANT != 0 => self.text(entity, placement),
            "MULTILEADER" | "MLEADER" | "LEADER" => {
                self.arrowhead(entity, placement);
                self.text(entity, placement);
                let mut found = leaders::of(entity, placement);
                found.retain(|leader| self.is_in_sight(leader[0]));
                self.sheet.leaders.extend(found);
            }
            "DIMENSION" => {
                let found = dimensions::of(entity, placement, self.document)
                    .filter(|dimension| self.is_in_sight(dimension.at));
                self.sheet.dimensions.extend(found);
            }
            "SOLID" => self.arrowhead(entity, placement),
            "INSERT" => self.insert(entity, placement, pen)?,
            "HATCH" => self.hatch(entity, placement)?,
            "WIPEOUT" => self.wipe_out(entity, placement)?,
            "POLYLINE" if entity.integer(70) & MESH != 0 => {
                self.sheet.omit(Omission::Unread("POLYLINE mesh".into()))
            }
            kind if CURVES.contains(&kind) => self.curve(entity, following, placement, pen)?,
            kind if NO_EDGES.contains(&kind) => {}
            kind => self.sheet.omit(Omission::Unread(kind.into())),
        }
        Ok(())
    }

    fn text(&mut self, entity: Record, placement: &Affine2<f64>) {
        let text = text::of(entity, placement).filter(|text| self.is_in_sight(text.at));
        self.sheet.texts.extend(text);
    }

    /// A line that is only partly covered stays whole: most wipe-outs clear the paper under a
    /// number.
    fn wipe_out(&mut self, entity: Record, placement: &Affine2<f64>) -> Result<(), DxfError> {
        entity.check_numbers()?;
        let Some(mask) = Mask::of_wipeout(entity, placement) else {
            return Ok(());
        };
        let before = self.sheet.paths.len();
        self.spend(0, before / 16)?;
        self.sheet.paths.retain(|path| !mask.covers(&path.shape));
        if self.sheet.paths.len() < before {
            self.sheet.omit(Omission::WipedOut);
        }
        Ok(())
    }

    /// Puts down as much of a path as the windows show.
    fn draw(&mut self, path: Path) -> Result<(), DxfError> {
        let corners: usize = self.windows.iter().map(Mask::corner_count).sum();
        self.spend(0, corners)?;

        let mut shown = vec![WHOLE];
        for window in &self.windows {
            shown = Interval::intersection(&shown, &window.inner_stretches(&path.shape));
        }
        if shown == [WHOLE] {
            self.sheet.paths.push(path);
            return Ok(());
        }
        let fidelity = match path.fidelity {
            Fidelity::Spline { .. } => Fidelity::Samples,
            other => other,
        };
        for Interval { from, to } in shown {
            self.sheet.paths.push(Path {
                shape: path.shape.part(from, to),
                fidelity,
                source: path.source.clone(),
            });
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
                self.draw(Path {
                    shape,
                    fidelity,
                    source: source.clone(),
                })?;
            }
        }
        Ok(())
    }

    fn arrowhead(&mut self, entity: Record, placement: &Affine2<f64>) {
        let placed = |head: Arrowhead| Arrowhead {
            tip: point_on(placement, head.tip),
            back: point_on(placement, head.back),
        };
        let head = super::arrowheads::of_entity(entity)
            .map(placed)
            .filter(|head| self.is_in_sight(head.tip));
        self.sheet.arrowheads.extend(head);
    }

    fn hatch(&mut self, entity: Record, placement: &Affine2<f64>) -> Result<(), DxfError> {
        entity.check_numbers()?;
        let placement = placement * curves::object_plane(entity);
        let boundary: Vec<Shape> = hatch::boundary(entity)
            .iter()
            .map(|shape| self.place(entity, shape, &placement))
            .collect::<Result<_, _>>()?;
        if !boundary.iter().any(|side| self.is_in_sight(side.at(0.5))) {
            return Ok(());
        }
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
            self.sheet.omit(Omission::MissingBlock(name));
            return Ok(());
        };
        if let Some(path) = block.external {
            self.sheet.omit(Omission::External(path.into()));
        }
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
                let inner = placement * curves::object_plane(entity) * copy;
                let open_windows = self.windows.len();
                if let Some(clip) = Mask::of_insert(entity, &inner, self.document) {
                    self.windows.push(clip);
                    self.sheet.omit(Omission::Clipped(entity.name(2)));
                }
                self.entities(&block.entities, &inner, Some(pen))?;
                self.windows.truncate(open_windows);
            }
        }
        self.open_blocks.pop();
        Ok(())
    }
}
