//! A mesh as STL, OBJ, 3MF and GLB.

use crate::geometry::{Box3, V3};
use crate::kernel::solid::Mesh;
use serde_json::json;
use std::fmt::Write as _;
use std::io::{Cursor, Write as _};
use zip::write::SimpleFileOptions;

const PROGRAM: &str = concat!("orthosolid ", env!("CARGO_PKG_VERSION"));

const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
"#;

const RELATIONSHIPS: &str = concat!(
    r#"<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="rel0" Target="/3D/3dmodel.model" "#,
    r#"Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"#
);

impl Mesh {
    /// Binary STL, in millimetres.
    pub fn to_stl(&self) -> Vec<u8> {
        let mut bytes = format!("{:80}", format!("{PROGRAM}, millimetres")).into_bytes();
        bytes.extend((self.triangles.len() as u32).to_le_bytes());
        for [a, b, c] in self
            .triangles
            .iter()
            .map(|triangle| triangle.map(|vertex| self.point(vertex)))
        {
            let normal = (b - a)
                .cross(&(c - a))
                .try_normalize(0.0)
                .unwrap_or_default();
            bytes.extend(
                [normal, a, b, c]
                    .iter()
                    .flatten()
                    .flat_map(|&along| (along as f32).to_le_bytes()),
            );
            bytes.extend([0, 0]);
        }
        bytes
    }

    /// Wavefront OBJ, in millimetres.
    pub fn to_obj(&self) -> String {
        let mut text = format!("# {PROGRAM}, millimetres\n");
        self.vertices
            .iter()
            .for_each(|[x, y, z]| _ = writeln!(text, "v {x} {y} {z}"));
        self.triangles
            .iter()
            .for_each(|[a, b, c]| _ = writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1));
        text
    }

    /// A 3MF package, in millimetres, with one object of this name.
    pub fn to_3mf(&self, name: &str) -> Vec<u8> {
        let model = self.model_xml(name);
        let files = [
            ("[Content_Types].xml", CONTENT_TYPES),
            ("_rels/.rels", RELATIONSHIPS),
            ("3D/3dmodel.model", &model),
        ];
        zipped(&files).expect("writing to memory cannot fail")
    }

    fn model_xml(&self, name: &str) -> String {
        let mut xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <model unit=\"millimeter\" \
             xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n\
             <metadata name=\"Application\">{PROGRAM}</metadata>\n\
             <resources>\n<object id=\"1\" type=\"model\" name=\"{}\">\n<mesh>\n<vertices>\n",
            super::xml_text(name)
        );
        self.vertices
            .iter()
            .for_each(|[x, y, z]| _ = writeln!(xml, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#));
        xml += "</vertices>\n<triangles>\n";
        self.triangles
            .iter()
            .for_each(|[a, b, c]| _ = writeln!(xml, r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#));
        xml + "</triangles>\n</mesh>\n</object>\n</resources>\n\
               <build><item objectid=\"1\"/></build>\n</model>\n"
    }

    /// Binary glTF 2.0, with one node of this name. The node turns the part's millimetres with Z up
    /// into glTF's metres with Y up.
    pub fn to_glb(&self, name: &str) -> Vec<u8> {
        let positions = self
            .vertices
            .iter()
            .flatten()
            .flat_map(|along| along.to_le_bytes());
        let binary: Vec<u8> = positions
            .chain(
                self.triangles
                    .iter()
                    .flatten()
                    .flat_map(|i| i.to_le_bytes()),
            )
            .collect();
        let mut scene = self.gltf_scene(name).to_string().into_bytes();
        scene.resize(scene.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let header = [*b"glTF", word(2), word(28 + scene.len() + binary.len())].concat();
        [
            &header[..],
            &word(scene.len()),
            b"JSON",
            &scene,
            &word(binary.len()),
            b"BIN\0",
            &binary,
        ]
        .concat()
    }

    fn gltf_scene(&self, name: &str) -> serde_json::Value {
        const FLOAT: u32 = 5126;
        const UNSIGNED_INT: u32 = 5125;
        const ARRAY_BUFFER: u32 = 34962;
        const ELEMENT_ARRAY_BUFFER: u32 = 34963;
        let bounds = Box3::of(
            self.vertices
                .iter()
                .map(|vertex| V3::from(vertex.map(f64::from))),
        );
        let positions = size_of_val(&self.vertices[..]);
        let indices = size_of_val(&self.triangles[..]);
        let half = std::f64::consts::FRAC_1_SQRT_2;
        json!({
            "asset": { "version": "2.0", "generator": PROGRAM },
            "scene": 0,
            "scenes": [{ "nodes": [0] }],
            "nodes": [{
                "name": name,
                "mesh": 0,
                "rotation": [-half, 0, 0, half],
                "scale": [0.001, 0.001, 0.001],
            }],
            "meshes": [{
                "name": name,
                "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1, "material": 0 }],
            }],
            "materials": [{
                "pbrMetallicRoughness": {
                    "baseColorFactor": [0.6, 0.65, 0.7, 1],
                    "metallicFactor": 0,
                },
            }],
            "accessors": [
                {
                    "bufferView": 0,
                    "componentType": FLOAT,
                    "type": "VEC3",
                    "count": self.vertices.len(),
                    "min": bounds.low.as_slice(),
                    "max": bounds.high.as_slice(),
                },
                {
                    "bufferView": 1,
                    "componentType": UNSIGNED_INT,
                    "type": "SCALAR",
                    "count": self.triangles.len() * 3,
                },
            ],
            "bufferViews": [
                { "buffer": 0, "byteLength": positions, "target": ARRAY_BUFFER },
                {
                    "buffer": 0,
                    "byteOffset": positions,
                    "byteLength": indices,
                    "target": ELEMENT_ARRAY_BUFFER,
                },
            ],
            "buffers": [{ "byteLength": positions + indices }],
        })
    }
}

fn zipped(files: &[(&str, &str)]) -> zip::result::ZipResult<Vec<u8>> {
    let mut package = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, text) in files {
        package.start_file(*path, SimpleFileOptions::default())?;
        package.write_all(text.as_bytes())?;
    }
    Ok(package.finish()?.into_inner())
}
