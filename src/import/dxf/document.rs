//! Pairs to the sections and records of a file.

use super::pairs::Pair;
use crate::geometry::V2;
use crate::import::DxfError;
use crate::sheet::Source;
use std::collections::HashMap;

/// No coordinate is larger: beyond it `f64` cannot hold a drawing's detail.
pub const LARGEST_NUMBER: f64 = 1e12;

/// An entity or a table entry: a pair of code 0 and all up to the next.
#[derive(Clone, Copy)]
pub struct Record<'a>(pub &'a [Pair<'a>]);

impl<'a> Record<'a> {
    pub fn kind(&self) -> &'a str {
        self.0[0].text()
    }

    pub fn all(&self, code: i32) -> impl Iterator<Item = &'a Pair<'a>> + use<'a> {
        self.0.iter().filter(move |pair| pair.code == code)
    }

    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.all(code).next().map(Pair::text)
    }

    /// Names of layers, blocks and styles are compared whatever their case.
    pub fn name(&self, code: i32) -> String {
        self.text(code).unwrap_or_default().to_uppercase()
    }

    pub fn numbers(&self, code: i32) -> impl Iterator<Item = f64> + use<'a> {
        self.all(code).filter_map(Pair::number)
    }

    pub fn number(&self, code: i32) -> Option<f64> {
        self.numbers(code).next()
    }

    pub fn number_or(&self, code: i32, default: f64) -> f64 {
        self.number(code).unwrap_or(default)
    }

    pub fn integer(&self, code: i32) -> i64 {
        self.number_or(code, 0.0) as i64
    }

    pub fn point(&self, code: i32) -> V2 {
        V2::new(self.number_or(code, 0.0), self.number_or(code + 10, 0.0))
    }

    pub fn points(&self, code: i32) -> Vec<V2> {
        self.numbers(code)
            .zip(self.numbers(code + 10))
            .map(|(x, y)| V2::new(x, y))
            .collect()
    }

    pub fn source(&self) -> Source {
        Source {
            kind: self.kind().into(),
            handle: self.text(5).map(Into::into),
            layer: self.text(8).unwrap_or("0").into(),
            position: self.0[0].position as usize,
            ..Source::default()
        }
    }

    pub fn damaged(&self, why: &str) -> DxfError {
        DxfError::Damaged(format!("{}: {why}", self.source()))
    }

    /// Refuses coordinates, sizes and angles that are no numbers, or absurd ones.
    pub fn check_numbers(&self) -> Result<(), DxfError> {
        let mut reals = self
            .0
            .iter()
            .filter(|pair| matches!(pair.code, 10..=59 | 210..=239));
        match reals.find(|pair| {
            !pair
                .number()
                .is_some_and(|number| number.abs() <= LARGEST_NUMBER)
        }) {
            None => Ok(()),
            Some(pair) => Err(self.damaged(&format!(
                "group {} is not a number between -1e12 and 1e12",
                pair.code
            ))),
        }
    }
}

pub struct Block<'a> {
    /// The other file that holds its entities, if it is an external reference.
    pub external: Option<&'a str>,
    pub base: V2,
    pub entities: Vec<Record<'a>>,
}

#[derive(Default)]
pub struct Document<'a> {
    header: &'a [Pair<'a>],
    tables: HashMap<&'a str, HashMap<String, Record<'a>>>,
    pub blocks: HashMap<String, Block<'a>>,
    entities: Vec<Record<'a>>,
    /// Table entries and objects, by their handles.
    objects: HashMap<&'a str, Record<'a>>,
}

impl<'a> Document<'a> {
    pub fn parse(pairs: &'a [Pair<'a>]) -> Result<Self, DxfError> {
        let records: Vec<Record> = pairs
            .chunk_by(|_, next| next.code != 0)
            .map(Record)
            .collect();
        let mut document = Self::default();
        let mut seen = Vec::new();
        for section in records
            .chunk_by(|_, next| next.kind() != "SECTION")
            .filter(|section| section[0].kind() == "SECTION")
        {
            let name = section[0].text(2).unwrap_or("last");
            let end = section
                .iter()
                .position(|record| matches!(record.kind(), "ENDSEC" | "EOF"));
            let body = &section
                [1..end.ok_or_else(|| DxfError::CutOff(name.escape_debug().to_string()))?];
            match name {
                "HEADER" => document.header = section[0].0,
                "TABLES" => body.iter().for_each(|entry| {
                    _ = document
                        .tables
                        .entry(entry.kind())
                        .or_default()
                        .insert(entry.name(2), *entry)
                }),
                "BLOCKS" => document.read_blocks(body),
                "ENTITIES" => document.entities.extend(body),
                _ => {}
            }
            if matches!(name, "TABLES" | "OBJECTS") {
                document.objects.extend(
                    body.iter()
                        .filter_map(|&object| Some((object.text(5)?, object))),
                );
            }
            seen.push(name);
        }
        match seen.last() {
            None => Err(DxfError::NotDxf(None)),
            Some(last)
                if !seen.contains(&"ENTITIES")
                    && records.last().is_some_and(|record| record.kind() != "EOF") =>
            {
                Err(DxfError::CutOff(last.escape_debug().to_string()))
            }
            Some(_) => Ok(document),
        }
    }

    fn read_blocks(&mut self, body: &[Record<'a>]) {
        for block in body.chunk_by(|_, next| next.kind() != "BLOCK") {
            self.blocks.insert(
                block[0].name(2),
                Block {
                    external: block[0].text(1).filter(|path| !path.is_empty()),
                    base: block[0].point(10),
                    entities: block[1..].to_vec(),
                },
            );
        }
    }

    pub fn model(&self) -> Vec<Record<'a>> {
        self.space(false)
    }

    /// The entities on the paper of each layout that has any. The current layout comes first.
    pub fn layouts(&self) -> Vec<Vec<Record<'a>>> {
        let mut others: Vec<_> = self
            .blocks
            .iter()
            .filter(|(name, _)| name.starts_with("*PAPER_SPACE"))
            .collect();
        others.sort_by_key(|&(name, _)| (name.len(), name));

        let mut layouts = vec![self.space(true)];
        layouts.extend(others.into_iter().map(|(_, block)| block.entities.clone()));
        layouts
            .iter_mut()
            .for_each(|layout| layout.retain(|entity| entity.kind() != "ENDBLK"));
        layouts.retain(|layout| !layout.is_empty());
        layouts
    }

    /// Vertices and attributes are in the space of the entity before them, whatever they say.
    fn space(&self, is_paper: bool) -> Vec<Record<'a>> {
        let wholes = self
            .entities
            .chunk_by(|_, next| matches!(next.kind(), "VERTEX" | "ATTRIB" | "SEQEND"));
        wholes
            .filter(|whole| (whole[0].integer(67) == 1) == is_paper)
            .flatten()
            .copied()
            .collect()
    }

    pub fn object(&self, handle: &str) -> Option<Record<'a>> {
        self.objects.get(handle).copied()
    }

    /// The object that a dictionary has under `key`.
    pub fn member(&self, dictionary: Record, key: &str) -> Option<Record<'a>> {
        let entry = dictionary
            .0
            .windows(2)
            .find(|entry| entry[0].code == 3 && entry[0].text() == key)?;
        self.object(entry[1].text())
    }

    pub fn variable(&self, name: &str) -> Option<f64> {
        let place = self
            .header
            .iter()
            .position(|pair| pair.code == 9 && pair.text() == name)?;
        self.header.get(place + 1)?.number()
    }

    /// The entry of a table, such as `LAYER`, under its name in capitals.
    pub fn entry(&self, table: &str, name: &str) -> Option<Record<'a>> {
        self.tables.get(table)?.get(name).copied()
    }
}
