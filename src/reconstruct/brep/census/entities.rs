//! The entities of a STEP file, as names with nested lists of values. No meanings.

use regex::Regex;
use std::collections::BTreeMap;

const TOKEN: &str = r"'[^']*'|#\d+|\.[A-Z_]+\.|[A-Z_][A-Z_0-9]*|[-+]?\d[\d.]*(E[-+]?\d+)?|[()*$;]";

#[derive(Debug)]
pub enum Value {
    Reference(usize),
    Number(f64),
    /// A name, an enumeration with its dots, or a string with its quotes.
    Word(String),
    List(Vec<Value>),
}

impl Value {
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn list(&self) -> Option<&[Value]> {
        match self {
            Self::List(values) => Some(values),
            _ => None,
        }
    }

    pub fn numbers(&self) -> Option<Vec<f64>> {
        self.list()?.iter().map(Self::number).collect()
    }

    pub fn is(&self, word: &str) -> bool {
        matches!(self, Self::Word(own) if own == word)
    }
}

/// Each entity by its number, as names and their lists of arguments by turns.
pub struct Entities(BTreeMap<usize, Vec<Value>>);

impl Entities {
    pub fn read(text: &str) -> Self {
        let tokens = Regex::new(TOKEN).expect("the pattern is sound");
        let mut entities = BTreeMap::new();
        let mut current = Vec::new();
        let mut enclosing = Vec::new();

        for token in tokens.find_iter(text).map(|token| token.as_str()) {
            match token {
                "(" => enclosing.push(std::mem::take(&mut current)),
                ")" => {
                    let list = std::mem::replace(&mut current, enclosing.pop().unwrap_or_default());
                    current.push(Value::List(list));
                }
                ";" => entities.extend(numbered(std::mem::take(&mut current))),
                _ => current.push(value_of(token)),
            }
        }
        Self(entities)
    }

    /// The arguments of the entity that `reference` points to, if it is of this kind.
    pub fn get(&self, reference: &Value, kind: &str) -> Option<&[Value]> {
        let Value::Reference(number) = reference else {
            return None;
        };
        arguments(self.0.get(number)?, kind)
    }

    /// The arguments of every entity of one kind, with its number.
    pub fn all(&self, kind: &str) -> impl Iterator<Item = (usize, &[Value])> {
        let entities = self.0.iter();
        entities.filter_map(move |(&number, parts)| Some((number, arguments(parts, kind)?)))
    }
}

fn arguments<'a>(parts: &'a [Value], kind: &str) -> Option<&'a [Value]> {
    let name = parts.iter().position(|part| part.is(kind))?;
    parts.get(name + 1)?.list()
}

fn value_of(token: &str) -> Value {
    if let Some(Ok(number)) = token.strip_prefix('#').map(str::parse) {
        return Value::Reference(number);
    }
    match token.parse() {
        Ok(number) => Value::Number(number),
        Err(_) => Value::Word(token.into()),
    }
}

/// A statement as an entity. One of several kinds at once has them all in one more bracket.
fn numbered(statement: Vec<Value>) -> Option<(usize, Vec<Value>)> {
    let mut values = statement.into_iter();
    let Value::Reference(number) = values.next()? else {
        return None;
    };
    let parts = match values.next()? {
        Value::List(parts) => parts,
        name => vec![name, values.next()?],
    };
    Some((number, parts))
}
