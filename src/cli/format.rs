//! The formats in which a part is written.

use super::failure::Failure;
use orthosolid::{Mesh, Part};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Format {
    Step,
    Stp,
    Stl,
    Obj,
    #[value(name = "3mf")]
    ThreeMf,
    Glb,
    Svg,
    Dxf,
    Scad,
    Py,
}

impl Format {
    pub fn of(output: &Path) -> Result<Self, Failure> {
        let extension = output.extension().unwrap_or_default().to_string_lossy();
        <Self as clap::ValueEnum>::from_str(&extension, true)
            .map_err(|_| Failure::UnknownFormat(output.into()))
    }

    pub fn extension(self) -> String {
        clap::ValueEnum::to_possible_value(&self)
            .map(|value| value.get_name().into())
            .unwrap_or_default()
    }

    pub fn is_script(self) -> bool {
        matches!(self, Self::Scad | Self::Py)
    }
}

/// A part on its way into files. It is meshed once, if at all.
pub struct Encoder<'a> {
    part: &'a Part,
    name: &'a str,
    mesh_tolerance: Option<f64>,
    mesh: Option<Mesh>,
}

impl<'a> Encoder<'a> {
    pub fn new(part: &'a Part, name: &'a str, mesh_tolerance: Option<f64>) -> Self {
        Self {
            part,
            name,
            mesh_tolerance,
            mesh: None,
        }
    }

    pub fn bytes(&mut self, format: Format) -> Result<Vec<u8>, Failure> {
        let part = self.part;
        let name = self.name;
        Ok(match format {
            Format::Step | Format::Stp => part.to_step(name).into(),
            Format::Stl => self.mesh()?.to_stl(),
            Format::Obj => self.mesh()?.to_obj().into(),
            Format::ThreeMf => self.mesh()?.to_3mf(name),
            Format::Glb => self.mesh()?.to_glb(name),
            Format::Svg => part.to_svg().into(),
            Format::Dxf => part.to_dxf().into(),
            Format::Scad => part.to_openscad().ok_or(Failure::NoTree)?.into(),
            Format::Py => part.to_cadquery().ok_or(Failure::NoTree)?.into(),
        })
    }

    fn mesh(&mut self) -> Result<&Mesh, Failure> {
        let mesh = self
            .mesh
            .take()
            .map_or_else(|| self.part.to_mesh(self.mesh_tolerance), Ok)?;
        Ok(self.mesh.insert(mesh))
    }
}
