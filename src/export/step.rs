//! STEP AP214, as one solid of advanced faces.

use super::ball::ball_without_seam;
use super::bicubic::Bicubic;
use crate::geometry::{Curve, Form, Frame, Guide, Hermite, Surface, TrimmedCurve, V3, tolerance};
use crate::kernel::solid::{Edge, Face, Shell, Solid, Vertex, Wire};
use std::collections::HashMap;
use std::fmt::{self, Write};
use truck_topology::{EdgeID, VertexID};

/// The format allows no longer string in the header.
const LONGEST_REMARK: usize = 240;

/// The same solid always gives the same `DATA` section. The `remarks` go into the header.
pub fn step(solid: &Solid, name: &str, remarks: &[String]) -> String {
    let mut description = String::from("'A solid rebuilt from its drawing'");
    for remark in remarks {
        let shortened: String = remark.chars().take(LONGEST_REMARK).collect();
        _ = write!(description, ",\n{}", quoted(&shortened));
    }
    let time = super::clock::time_stamp();

    let mut file = Writer::default();
    let name = quoted(name);
    let body = file.solid(solid, &name);
    file.product(body, &name, solid.tolerance.merge);
    let program = concat!("'orthosolid ", env!("CARGO_PKG_VERSION"), "'");
    format!(
        "ISO-10303-21;\n\
         HEADER;\n\
         FILE_DESCRIPTION(({description}),'2;1');\n\
         FILE_NAME({name},'{time}',(''),(''),{program},{program},'');\n\
         FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\n\
         ENDSEC;\n\
         DATA;\n\
         {}ENDSEC;\n\
         END-ISO-10303-21;\n",
        file.data
    )
}

/// Anything but plain letters is escaped, so that a name is never read as syntax.
fn quoted(text: &str) -> String {
    let escaped = |letter: char| match letter {
        _ if letter.is_ascii_alphanumeric() || " -_.:,".contains(letter) => letter.to_string(),
        '\0'..='\u{ffff}' => format!("\\X2\\{:04X}\\X0\\", letter as u32),
        _ => format!("\\X4\\{:08X}\\X0\\", letter as u32),
    };
    format!("'{}'", text.chars().map(escaped).collect::<String>())
}

#[derive(Clone, Copy)]
struct Id(usize);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_char('#')?;
        self.0.fmt(f)
    }
}

/// Always has a decimal point, as the format demands.
struct Real(f64);

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Most are whole, and those are written many times as fast.
        let whole = self.0 as i32;
        if f64::from(whole) == self.0 {
            return write!(f, "{whole}.");
        }

        let text = format!("{:.13}", self.0);
        let text = text.trim_end_matches('0');
        f.write_str(if text == "-0." { "0." } else { text })
    }
}

fn list<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    format!(
        "({})",
        items
            .into_iter()
            .map(|item| item.to_string())
            .collect::<Vec<_>>()
            .join(",")
    )
}

/// The multiplicities of the knots of a cubic that is smooth but for its curvature.
fn repeats(knots: &[f64]) -> String {
    list((0..knots.len()).map(|i| if i == 0 || i == knots.len() - 1 { 4 } else { 2 }))
}

fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

#[derive(Default)]
struct Writer {
    data: String,
    count: usize,
    vertices: HashMap<VertexID<V3>, Id>,
    edges: HashMap<EdgeID<TrimmedCurve>, Id>,
}

impl Writer {
    fn add(&mut self, entity: impl fmt::Display) -> Id {
        self.count += 1;
        _ = writeln!(self.data, "#{}={entity};", self.count);
        Id(self.count)
    }

    fn point(&mut self, point: V3) -> Id {
        self.add(format_args!(
            "CARTESIAN_POINT('',({},{},{}))",
            Real(point.x),
            Real(point.y),
            Real(point.z)
        ))
    }

    fn direction(&mut self, direction: V3) -> Id {
        let unit = direction.normalize();
        self.add(format_args!(
            "DIRECTION('',({},{},{}))",
            Real(unit.x),
            Real(unit.y),
            Real(unit.z)
        ))
    }

    fn placement(&mut self, origin: V3, z: V3, x: V3) -> Id {
        let origin = self.point(origin);
        let z = self.direction(z);
        let x = self.direction(x);
        self.add(format_args!("AXIS2_PLACEMENT_3D('',{origin},{z},{x})"))
    }

    fn curve(&mut self, trimmed: &TrimmedCurve) -> Id {
        match trimmed.curve {
            Curve::Line { direction, .. } => {
                let origin = self.point(trimmed.along(0.0));
                let direction = self.direction(direction);
                let vector = self.add(format_args!("VECTOR('',{direction},1.)"));
                self.add(format_args!("LINE('',{origin},{vector})"))
            }
            Curve::Conic {
                centre,
                major,
                minor,
            } => {
                let place = self.placement(centre, major.cross(&minor), major);
                match trimmed.curve.radius() {
                    Some(radius) => self.add(format_args!("CIRCLE('',{place},{})", Real(radius))),
                    None => self.add(format_args!(
                        "ELLIPSE('',{place},{},{})",
                        Real(major.norm()),
                        Real(minor.norm())
                    )),
                }
            }
            Curve::Spline(ref spline) => self.spline(spline, trimmed.from, trimmed.to),
        }
    }

    /// A cubic with double knots has the same smoothness as the Hermite curve, and is the same
    /// curve.
    fn spline(&mut self, spline: &Hermite, from: f64, to: f64) -> Id {
        // A knot next to an end would leave a sliver of a span.
        let margin = (to - from) * tolerance::SMOOTH;
        let inner = spline
            .knots
            .iter()
            .copied()
            .filter(|&knot| from + margin < knot && knot < to - margin);
        let knots: Vec<f64> = [from].into_iter().chain(inner).chain([to]).collect();
        let mut poles = vec![self.point(spline.at(from).0)];
        for pair in knots.windows(2) {
            let third = (pair[1] - pair[0]) / 3.0;
            let (start, leaving) = spline.at(pair[0]);
            let (end, arriving) = spline.at(pair[1]);
            poles.extend([
                self.point(start + leaving * third),
                self.point(end - arriving * third),
            ]);
        }
        poles.push(self.point(spline.at(to).0));
        let repeats = repeats(&knots);
        let poles = list(poles);
        let knots = list(knots.iter().map(|knot| Real(knot - from)));
        self.add(format_args!(
            "B_SPLINE_CURVE_WITH_KNOTS('',3,{poles},.UNSPECIFIED.,.F.,.F.,{repeats},{knots},\
             .UNSPECIFIED.)"
        ))
    }

    /// `inside` is a point of the face.
    fn surface(&mut self, surface: &Surface, inside: V3) -> Id {
        let Frame { origin, x, y, z } = surface.frame;
        match &surface.form {
            Form::Extruded(profile) => {
                let curve = self.profile(profile, origin, [x, y]);
                let direction = self.direction(z);
                let vector = self.add(format_args!("VECTOR('',{direction},1.)"));
                self.add(format_args!(
                    "SURFACE_OF_LINEAR_EXTRUSION('',{curve},{vector})"
                ))
            }
            Form::Revolved(profile) => {
                let curve = self.profile(profile, origin, [x, z]);
                let point = self.point(origin);
                let direction = self.direction(z);
                let axis = self.add(format_args!("AXIS1_PLACEMENT('',{point},{direction})"));
                self.add(format_args!("SURFACE_OF_REVOLUTION('',{curve},{axis})"))
            }
            Form::Canal(canal) => self.bicubic(&Bicubic::of(canal)),
            _ => self.analytic_surface(surface, inside),
        }
    }

    /// A profile, laid in the plane of two axes.
    fn profile(&mut self, profile: &Guide, origin: V3, [first, second]: [V3; 2]) -> Id {
        let direction = |at: V3| first * at.x + second * at.y;
        let spline = profile.image(|at| origin + direction(at), direction);
        self.spline(&spline, 0.0, spline.end())
    }

    fn bicubic(&mut self, patch: &Bicubic) -> Id {
        let mut rows = Vec::new();
        for row in &patch.poles {
            rows.push(list(row.iter().map(|&pole| self.point(pole))));
        }

        let poles = list(rows);
        let [u_repeats, v_repeats] = patch.knots.each_ref().map(|knots| repeats(knots));
        let [u_knots, v_knots] = patch
            .knots
            .each_ref()
            .map(|knots| list(knots.iter().copied().map(Real)));
        self.add(format_args!(
            "B_SPLINE_SURFACE_WITH_KNOTS('',3,3,{poles},.UNSPECIFIED.,.F.,.F.,.F.,{u_repeats},\
             {v_repeats},{u_knots},{v_knots},.UNSPECIFIED.)"
        ))
    }

    fn analytic_surface(&mut self, surface: &Surface, inside: V3) -> Id {
        let Frame { origin, x, z, .. } = surface.frame;
        // A cone is placed level with the face, where its radius is not zero.
        let level = surface.frame.meridian(inside).y;
        let is_cone = matches!(surface.form, Form::Cone { .. });
        let origin = if is_cone { origin + z * level } else { origin };
        let place = self.placement(origin, z, x);
        self.add(match surface.form {
            Form::Plane => format!("PLANE('',{place})"),
            Form::Cylinder { radius } => {
                format!("CYLINDRICAL_SURFACE('',{place},{})", Real(radius))
            }
            Form::Cone { angle } => {
                format!(
                    "CONICAL_SURFACE('',{place},{},{})",
                    Real(level * angle.tan()),
                    Real(angle)
                )
            }
            Form::Sphere { radius } => format!("SPHERICAL_SURFACE('',{place},{})", Real(radius)),
            Form::Torus { major, minor } if major >= minor => {
                format!(
                    "TOROIDAL_SURFACE('',{place},{},{})",
                    Real(major),
                    Real(minor)
                )
            }
            Form::Torus { major, minor } => format!(
                "DEGENERATE_TOROIDAL_SURFACE('',{place},{},{},{})",
                Real(major.abs()),
                Real(minor),
                logical(major > 0.0)
            ),
            Form::Extruded(_) | Form::Revolved(_) | Form::Canal(_) => unreachable!("it is swept"),
        })
    }

    fn vertex(&mut self, vertex: &Vertex) -> Id {
        if let Some(&known) = self.vertices.get(&vertex.id()) {
            return known;
        }
        let point = self.point(vertex.point());
        let id = self.add(format_args!("VERTEX_POINT('',{point})"));
        *self.vertices.entry(vertex.id()).or_insert(id)
    }

    fn edge(&mut self, edge: &Edge) -> Id {
        if let Some(&known) = self.edges.get(&edge.id()) {
            return known;
        }
        let from = self.vertex(edge.absolute_front());
        let to = self.vertex(edge.absolute_back());
        let curve = self.curve(&edge.curve());
        let id = self.add(format_args!("EDGE_CURVE('',{from},{to},{curve},.T.)"));
        *self.edges.entry(edge.id()).or_insert(id)
    }

    fn face(&mut self, face: &Face) -> Id {
        let region = face.surface();
        let (surface, wires) = match ball_without_seam(face) {
            Some(ball) => ball,
            None => (region.chart.surface.clone(), face.boundaries()),
        };
        let mut bounds = Vec::new();
        for wire in wires {
            let edge_loop = self.edge_loop(&wire);
            let kind = if bounds.is_empty() {
                "FACE_OUTER_BOUND"
            } else {
                "FACE_BOUND"
            };
            bounds.push(self.add(format_args!("{kind}('',{edge_loop},.T.)")));
        }

        let bounds = list(bounds);
        let surface = self.surface(&surface, region.inner_point());
        let sense = logical(face.orientation());
        self.add(format_args!("ADVANCED_FACE('',{bounds},{surface},{sense})"))
    }

    fn edge_loop(&mut self, wire: &Wire) -> Id {
        let mut edges = Vec::new();
        for edge in wire {
            let curve = self.edge(edge);
            let sense = logical(edge.orientation());
            edges.push(self.add(format_args!("ORIENTED_EDGE('',*,*,{curve},{sense})")));
        }
        self.add(format_args!("EDGE_LOOP('',{})", list(edges)))
    }

    fn shell(&mut self, shell: &Shell, inverted: bool) -> Id {
        let faces = list(shell.iter().map(|face| {
            self.face(&if inverted {
                face.inverse()
            } else {
                face.clone()
            })
        }));
        self.add(format_args!("CLOSED_SHELL('',{faces})"))
    }

    fn solid(&mut self, solid: &Solid, name: &str) -> Id {
        let outer = self.shell(&solid.shells()[0], false);
        let mut cavities = Vec::new();
        for shell in &solid.shells()[1..] {
            let shell = self.shell(shell, true);
            cavities.push(self.add(format_args!("ORIENTED_CLOSED_SHELL('',*,{shell},.F.)")));
        }

        if cavities.is_empty() {
            return self.add(format_args!("MANIFOLD_SOLID_BREP({name},{outer})"));
        }
        let cavities = list(cavities);
        self.add(format_args!("BREP_WITH_VOIDS({name},{outer},{cavities})"))
    }

    /// The units, and the distance within which points are one.
    fn context(&mut self, uncertainty: f64) -> Id {
        let length = self.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
        let angle = self.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
        let solid_angle = self.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
        let accuracy = self.add(format_args!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{length},\
             'distance_accuracy_value','')",
            Real(uncertainty)
        ));
        self.add(format_args!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle}))\
             REPRESENTATION_CONTEXT('','3D'))"
        ))
    }

    /// The records that make `body` the shape of a part, which importers look for first.
    fn product(&mut self, body: Id, name: &str, uncertainty: f64) {
        let context = self.context(uncertainty);
        let origin = self.placement(V3::zeros(), V3::z(), V3::x());
        let shape = self.add(format_args!(
            "ADVANCED_BREP_SHAPE_REPRESENTATION({name},({origin},{body}),{context})"
        ));
        let application =
            self.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        self.add(format_args!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,\
             {application})"
        ));
        let discipline = self.add(format_args!(
            "PRODUCT_CONTEXT('',{application},'mechanical')"
        ));
        let product = self.add(format_args!("PRODUCT({name},{name},'',({discipline}))"));
        self.add(format_args!(
            "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"
        ));
        let formation = self.add(format_args!(
            "PRODUCT_DEFINITION_FORMATION('','',{product})"
        ));
        let stage = self.add(format_args!(
            "PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"
        ));
        let definition = self.add(format_args!(
            "PRODUCT_DEFINITION('design','',{formation},{stage})"
        ));
        let defined = self.add(format_args!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        self.add(format_args!(
            "SHAPE_DEFINITION_REPRESENTATION({defined},{shape})"
        ));
    }
}
