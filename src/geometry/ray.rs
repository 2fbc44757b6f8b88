//! Where a line passes through a surface.
//!
//! A line that lies in the surface, or touches it exactly, does not pass through it.

use super::roots::{self, Roots};
use super::{Form, Surface, V3, tolerance};
use smallvec::smallvec;

/// A torus is searched out to this many times its outer radius. At one, a root on its equator
/// could be rounded out of the interval.
const TORUS_MARGIN: f64 = 1.01;

impl Surface {
    /// Where a line passes through, as rising distances along the unit vector `direction`.
    pub fn ray_intersections(&self, origin: V3, direction: V3) -> Roots {
        // Starting at the point nearest the frame keeps the coefficients small.
        let start = (self.frame.origin - origin).dot(&direction);
        let ray = LocalRay {
            point: self.frame.local(origin + direction * start),
            direction: self.frame.local_direction(direction),
        };

        let mut distances = match self.form {
            Form::Plane => ray.through_plane(),
            Form::Cylinder { radius } => ray.through_cylinder(radius),
            Form::Cone { angle } => ray.through_cone(angle),
            Form::Sphere { radius } => ray.through_sphere(radius),
            Form::Torus { major, minor } => ray.through_torus(major, minor),
            Form::Extruded(_) | Form::Revolved(_) | Form::Canal(_) => {
                return self.swept_intersections(origin, direction).into();
            }
        };
        for distance in &mut distances {
            *distance += start;
        }
        distances
    }
}

/// A line in a surface's frame. Its point is the one nearest to the origin.
struct LocalRay {
    point: V3,
    direction: V3,
}

/// A polynomial in the distance along a ray.
struct Quadratic {
    squared: f64,
    linear: f64,
    constant: f64,
}

impl LocalRay {
    /// The square of the distance from the axis.
    fn radius_squared(&self) -> Quadratic {
        Quadratic {
            squared: self.direction.xy().norm_squared(),
            linear: 2.0 * self.point.xy().dot(&self.direction.xy()),
            constant: self.point.xy().norm_squared(),
        }
    }

    fn through_plane(&self) -> Roots {
        if self.direction.z.abs() < tolerance::ANGLE {
            return Roots::new();
        }
        smallvec![-self.point.z / self.direction.z]
    }

    fn through_cylinder(&self, radius: f64) -> Roots {
        let own = self.radius_squared();
        let is_along_axis = own.squared.sqrt() < tolerance::ANGLE;
        if is_along_axis {
            return Roots::new();
        }
        roots::quadratic(own.squared, own.linear, own.constant - radius * radius)
    }

    fn through_cone(&self, angle: f64) -> Roots {
        let own = self.radius_squared();
        let spread = angle.tan().powi(2);
        let height = self.point.z;
        let rise = self.direction.z;

        let mut distances = roots::quadratic(
            own.squared - spread * rise * rise,
            own.linear - 2.0 * spread * height * rise,
            own.constant - spread * height * height,
        );

        // The equation also holds on the nappe behind the apex.
        distances.retain(|&mut t| height + t * rise > 0.0);
        distances
    }

    fn through_sphere(&self, radius: f64) -> Roots {
        roots::quadratic(1.0, 0.0, self.point.norm_squared() - radius * radius)
    }

    /// Most views look along the axis or across it, and then there is no quartic to solve.
    fn through_torus(&self, major: f64, minor: f64) -> Roots {
        if self.direction.xy().norm() < tolerance::ROUNDING {
            let from_spine = self.point.xy().norm() - major;
            roots::quadratic(1.0, 0.0, from_spine * from_spine - minor * minor)
        } else if self.direction.z.abs() < tolerance::ROUNDING {
            self.level_through_torus(major, minor)
        } else {
            self.slanted_through_torus(major, minor)
        }
    }

    /// At the line's height the torus is two circles, or one if it crosses its axis there.
    fn level_through_torus(&self, major: f64, minor: f64) -> Roots {
        let mut distances = Roots::new();
        for from_spine in roots::quadratic(1.0, 0.0, self.point.z.powi(2) - minor * minor) {
            if major + from_spine > 0.0 {
                distances.extend(self.through_cylinder(major + from_spine));
            }
        }
        distances.sort_by(f64::total_cmp);
        distances
    }

    /// On the torus, `t² + level` is twice `major` times the distance from the axis.
    fn slanted_through_torus(&self, major: f64, minor: f64) -> Roots {
        let own = self.radius_squared();
        let level = self.point.norm_squared() + major * major - minor * minor;
        let weight = 4.0 * major * major;
        let quartic = [
            1.0,
            0.0,
            2.0 * level - weight * own.squared,
            -weight * own.linear,
            level * level - weight * own.constant,
        ];

        let reach = (major.abs() + minor) * TORUS_MARGIN;
        let mut distances = roots::sign_changes(&quartic, -reach, reach);

        // Squaring both sides has let in the sheet whose major radius has the other sign.
        distances.retain(|&mut t| (t * t + level) * major > 0.0);
        distances
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_formulas_for_a_torus_agree_with_its_quartic() {
        let rays = [
            (V3::new(2.5, 0.3, 0.0), V3::z()),
            (V3::new(0.2, 0.1, 0.0), -V3::z()),
            (V3::new(0.0, 0.3, 0.4), V3::x()),
            (V3::new(2.6, 0.0, -0.7), -V3::y()),
        ];
        let mut hits = 0;
        for major in [3.0, 0.5, -0.5] {
            for (point, direction) in rays {
                let ray = LocalRay { point, direction };
                let quick = ray.through_torus(major, 1.0);
                let general = ray.slanted_through_torus(major, 1.0);

                assert_eq!(quick.len(), general.len(), "{major} {point}");
                assert!(quick.iter().zip(general).all(|(a, b)| (a - b).abs() < 1e-9));
                hits += quick.len();
            }
        }
        assert_eq!(hits, 16);
    }
}
