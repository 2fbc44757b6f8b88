//! Names the first stage of the bottom-up engine that loses each face of a known solid.
//!
//! ```sh
//! cargo run --features census --example census -- drawing.dxf true.step
//! ```

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let [drawing, solid] = &paths[..] else {
        return Err("usage: census DRAWING TRUE.step".into());
    };

    let drawing = std::fs::read(drawing)?;
    let solid = std::fs::read(solid)?;
    let options = orthosolid::Options::default();
    for line in orthosolid::census(&drawing, &String::from_utf8_lossy(&solid), &options)? {
        println!("{line}");
    }
    Ok(())
}
