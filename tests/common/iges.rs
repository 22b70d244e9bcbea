//! Writing IGES files entity by entity.

#[derive(Default)]
pub struct Entity {
    kind: u32,
    form: u32,
    parameters: String,
    pub matrix: usize,
    /// A colour's number, or a negated pointer.
    pub colour: isize,
    pub label: &'static str,
    pub is_dependent: bool,
}

/// The entities are D1, D3 and so on.
#[derive(Default)]
pub struct Writer(pub Vec<Entity>);

pub fn reals(values: impl IntoIterator<Item = f64>) -> String {
    values.into_iter().map(|value| format!("{value:.17E}")).collect::<Vec<_>>().join(",")
}

impl Writer {
    /// Returns the pointer to the new entity.
    pub fn add(&mut self, kind: u32, form: u32, parameters: String) -> usize {
        self.0.push(Entity { kind, form, parameters, ..Entity::default() });
        2 * self.0.len() - 1
    }

    pub fn entity(&mut self, pointer: usize) -> &mut Entity {
        &mut self.0[pointer / 2]
    }

    pub fn matrix(&mut self, rows: [[f64; 3]; 3], shift: [f64; 3]) -> usize {
        self.add(124, 0, reals((0..3).flat_map(|k| rows[k].into_iter().chain([shift[k]]))))
    }

    /// Gives an entity a name by a property.
    pub fn name(&mut self, pointer: usize, name: &str) {
        let property = self.add(406, 15, format!("1,{}H{name}", name.len()));
        self.entity(pointer).parameters += &format!(",0,1,{property}");
    }

    /// The file of a product "A". `unit` holds the model's scale, the unit's flag and its name.
    pub fn file(&self, unit: &str, resolution: f64) -> String {
        let (mut directory, mut data) = (Vec::new(), Vec::new());
        for (entity, number) in self.0.iter().zip((1..).step_by(2)) {
            let Entity { kind, form, parameters, matrix, colour, label, is_dependent } = entity;
            let record = format!("{kind},{parameters};");
            let words: Vec<_> = record.split_inclusive(',').collect();
            let (lines, status) = (words.chunks(2), if *is_dependent { "00010000" } else { "00000000" });
            directory.push(format!("{kind:8}{:8}{:32}{matrix:8}{:8}{status}", data.len() + 1, "", 0));
            directory.push(format!("{kind:8}{:8}{colour:8}{:8}{form:8}{label:>24}", "", lines.len()));
            data.extend(lines.map(|line| format!("{:64}{number:8}", line.concat())));
        }
        let global = vec![
            format!(",,1HA,1HA,1HA,1HA,32,38,6,308,15,1HA,{unit},1,1.,"),
            format!("13H260101.000000,{resolution:?},0.,,,11,0;"),
        ];
        let counts = format!("S{:7}G{:7}D{:7}P{:7}", 1, global.len(), directory.len(), data.len());
        let sections = [('S', vec![String::new()]), ('G', global), ('D', directory), ('P', data), ('T', vec![counts])];
        let numbered = |(letter, lines): (char, Vec<String>)| {
            lines.into_iter().zip(1..).map(move |(line, number)| format!("{line:72}{letter}{number:7}\n"))
        };
        sections.into_iter().flat_map(numbered).collect()
    }
}
