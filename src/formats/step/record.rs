//! The attributes of one instance, whose syntax the index has checked.

use std::borrow::Cow;
use std::ops::Range;

use super::file::StepFile;
use super::keyword::full_name;
use super::kind::Kind;
use super::lexer::{Lexer, Token, normalise, number_after};
use crate::formats::bytes::{WORK_PER_BYTE, parse_integer, parse_real};
use crate::formats::text::quote;
use crate::geometry::affine::Point;
use crate::model::{EntityId, ModelFile};
use crate::{Context, Error, Result};

/// An attribute or an item of a list, as yet unparsed.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    file: &'a StepFile<'a>,
    /// The instance that holds it.
    owner: EntityId,
    start: usize,
    end: usize,
}

impl<'a> Value<'a> {
    pub(super) fn span(self) -> Range<usize> {
        self.start..self.end
    }

    pub(super) fn text(self) -> &'a [u8] {
        &self.file.bytes[self.span()]
    }

    pub(super) fn is_list(self) -> bool {
        self.text().starts_with(b"(")
    }

    pub(super) fn fault(self, message: &str) -> Error {
        self.file.fault(self.owner, message)
    }

    pub(super) fn mismatch(self, wanted: &str) -> Error {
        self.fault(&format!("expected {wanted}, but found {}", quote(self.text())))
    }

    /// What lies between the value's parentheses.
    fn inside(self) -> ValueList<'a> {
        let mut lexer = Lexer::new(&self.file.bytes[..self.end], self.start);
        while !matches!(lexer.next(), Token::Open | Token::End) {}
        ValueList { lexer, parent: self }
    }

    pub(super) fn items(self) -> Result<ValueList<'a>> {
        if self.is_list() { Ok(self.inside()) } else { Err(self.mismatch("a list")) }
    }

    /// The value without its type, as in `LENGTH_MEASURE(25.4)`.
    pub(super) fn untyped(self) -> Self {
        if self.text().ends_with(b")") && !self.is_list() { self.inside().next().unwrap_or(self) } else { self }
    }

    pub(super) fn real(self) -> Result<f64> {
        parse_real(self.untyped().text()).ok_or_else(|| self.mismatch("a finite number"))
    }

    pub(super) fn count(self) -> Result<usize> {
        let count = parse_integer(self.text()).and_then(|count| u32::try_from(count).ok());
        count.map(|count| count as usize).ok_or_else(|| self.mismatch("a count"))
    }

    pub(super) fn target(self) -> Option<EntityId> {
        self.file.index.find(number_after(b'#', self.text())?)
    }

    pub(super) fn node(self) -> Result<EntityId> {
        self.target().ok_or_else(|| self.mismatch("a reference"))
    }

    pub(super) fn is(self, word: &str) -> bool {
        *normalise(self.text()) == *word.as_bytes()
    }

    /// The coordinates of the `CARTESIAN_POINT` or `DIRECTION` to which the value refers, and their number.
    fn coordinates(self) -> Result<(Point, usize)> {
        self.file.read_coordinates(self.node()?)
    }

    pub(super) fn point(self) -> Result<Point> {
        self.coordinates().map(|(point, _)| point)
    }

    /// As `point`, where a fault does no harm. Making an error would take a pass over the file to find its line.
    pub(super) fn readable_point(self) -> Option<Point> {
        let node = self.target().filter(|&node| matches!(self.file.kind(node), Kind::Point | Kind::Vector))?;
        self.file.coordinates(node).ok().map(|(point, _)| point)
    }

    pub(super) fn control_point(self) -> Result<(Point, usize)> {
        if self.file.kind(self.node()?) == Kind::Point { self.coordinates() } else { Err(self.mismatch("a point")) }
    }
}

/// The values of a list, or the parts of a complex instance.
#[derive(Clone)]
pub(super) struct ValueList<'a> {
    lexer: Lexer<'a>,
    parent: Value<'a>,
}

impl<'a> Iterator for ValueList<'a> {
    type Item = Value<'a>;

    fn next(&mut self) -> Option<Value<'a>> {
        let (mut value, mut depth) = (None::<Value>, 0);
        loop {
            match self.lexer.next() {
                Token::Comma if depth == 0 && value.is_none() => continue,
                Token::Comma | Token::Close if depth == 0 => return value,
                Token::End => return value,
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                _ => {}
            }
            value.get_or_insert(Value { start: self.lexer.start, ..self.parent }).end = self.lexer.end;
            if depth == 0 && self.lexer.text() == b")" {
                return value;
            }
        }
    }
}

/// A keyword with its attributes.
pub(super) struct PartialInstance<'a> {
    pub(super) keyword: Cow<'a, [u8]>,
    pub(super) whole: Value<'a>,
    pub(super) attributes: Vec<Value<'a>>,
}

impl<'a> PartialInstance<'a> {
    /// The last attributes. Those of supertypes come before them in a simple instance, and not in a complex one.
    pub(super) fn last<const N: usize>(&self) -> Result<[Value<'a>; N]> {
        self.attributes.last_chunk().copied().ok_or_else(|| self.whole.mismatch(&format!("{N} attributes")))
    }
}

/// A simple instance has one part, and a complex one has a part for each of its types.
pub(super) struct InstanceRecord<'a> {
    pub(super) parts: Vec<PartialInstance<'a>>,
    pub(super) is_complex: bool,
    /// The bytes between the equals sign and the semicolon.
    pub(super) body: Value<'a>,
}

impl<'a> InstanceRecord<'a> {
    pub(super) fn part(&self, keyword: &str) -> Option<&PartialInstance<'a>> {
        self.parts.iter().find(|part| *part.keyword == *keyword.as_bytes())
    }

    /// The attributes of all parts.
    pub(super) fn attributes(&self) -> impl Iterator<Item = Value<'a>> + '_ {
        self.parts.iter().flat_map(|part| &part.attributes).copied()
    }

    /// The attributes of a simple instance. A complex one has none in this order.
    pub(super) fn simple_attributes(&self) -> &[Value<'a>] {
        self.parts.first().filter(|_| !self.is_complex).map_or(&[], |part| &part.attributes)
    }

    pub(super) fn label(&self) -> Option<Value<'a>> {
        let part = if self.is_complex { self.part("REPRESENTATION_ITEM") } else { self.parts.first() };
        part?.attributes.first().copied()
    }
}

impl StepFile<'_> {
    pub(super) fn read_coordinates(&self, node: EntityId) -> Result<(Point, usize)> {
        let message = |word| format!("expected up to three finite coordinates, but found {}", quote(word));
        self.coordinates(node).map_err(|word| self.fault(node, &message(word)))
    }

    /// The coordinates of a point or a direction and their number, or else the word that is in the way.
    fn coordinates(&self, node: EntityId) -> std::result::Result<(Point, usize), &[u8]> {
        let span = self.index.instances[node].span();
        let mut lexer = Lexer::new(&self.bytes[..span.end], span.start);
        let (mut point, mut dimension) = ([0.0; 3], 0);
        // The coordinates are the only list that follows a comma or a parenthesis.
        let (mut before, mut token) = (lexer.next(), lexer.next());
        while !matches!((before, token), (Token::Comma | Token::Open, Token::Open) | (_, Token::End)) {
            (before, token) = (token, lexer.next());
        }
        while token != Token::Close {
            lexer.next();
            let (slot, value) = point.get_mut(dimension).zip(parse_real(lexer.text())).ok_or(lexer.text())?;
            (*slot, dimension, token) = (value, dimension + 1, lexer.next());
        }
        Ok((point, dimension))
    }

    pub(super) fn record(&self, node: EntityId, cx: &Context) -> Result<InstanceRecord<'_>> {
        let span = self.index.instances[node].span();
        cx.tick(WORK_PER_BYTE * span.len())?;
        let mut lexer = Lexer::new(self.bytes, span.start);
        let [_number, _equals, first] = [(); 3].map(|()| lexer.next());
        let end = lexer.start + self.bytes[lexer.start..span.end - 1].trim_ascii_end().len();
        let body = Value { file: self, owner: node, start: lexer.start, end };
        let mut record = InstanceRecord { parts: Vec::new(), is_complex: first == Token::Open, body };
        let simple = (first == Token::Word).then_some(body);
        for whole in simple.into_iter().chain(body.is_list().then(|| body.inside()).into_iter().flatten()) {
            let mut lexer = Lexer::new(self.bytes, whole.start);
            lexer.next();
            let mut part = PartialInstance { keyword: full_name(lexer.text()), whole, attributes: Vec::new() };
            whole.inside().try_for_each(|value| cx.push(&mut part.attributes, value))?;
            cx.push(&mut record.parts, part)?;
        }
        Ok(record)
    }
}
