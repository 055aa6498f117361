//! A game with hundreds of scripted creatures, each of which lives in a call that never ends.
//!
//! `meadow FOLDER SAVE_FILE TURNS` goes on with the saved game if there is one, plays, and saves. A script in the folder
//! that has changed takes over, and its creatures keep what they have learnt. `meadow --manifest` describes the words for editors.

use std::{env, error::Error, fs, io, path::Path};

use ubasic::{Budget, Engine, FromBasic, IntoBasic, Module, Script, Sleep, basic_call};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const WIDTH: usize = 60;
const CELLS: usize = WIDTH * 20;
const SPECIES: [(&str, Thing, usize); 2] = [("sheep.bas", Thing::Sheep, 400), ("wolf.bas", Thing::Wolf, 6)];
/// A creature that thinks for longer goes on in its next turn.
const FUEL_PER_TURN: usize = 500;

#[derive(Clone, Copy, PartialEq, FromBasic, IntoBasic)]
enum Thing {
    Soil,
    Grass,
    Sheep,
    Wolf,
}

#[derive(Clone, Copy, FromBasic)]
enum Way {
    North,
    East,
    South,
    West,
}

/// What the scripts see. It is lent to each in turn.
struct Meadow {
    cells: Vec<Thing>,
    /// Where the creature is whose turn it is.
    here: usize,
}

#[basic_call]
impl Meadow {
    /// What is in the next cell.
    fn look(&self, way: Way) -> Thing {
        self.cells[self.beside(way)]
    }

    /// Goes there unless something stronger is in the way, eats what it finds, and ends the turn.
    fn walk(&mut self, way: Way) -> Sleep {
        let (there, me) = (self.beside(way), self.cells[self.here]);
        if (self.cells[there] as u8) < me as u8 {
            (self.cells[self.here], self.cells[there], self.here) = (Thing::Soil, me, there);
        }
        Sleep(0)
    }

    #[basic_call(skip)]
    fn beside(&self, way: Way) -> usize {
        (self.here + [CELLS - WIDTH, 1, WIDTH, CELLS - 1][way as usize]) % CELLS
    }
}

struct Creature {
    species: usize,
    cell: usize,
    script: Script<f64, Meadow>,
}

struct Game {
    engine: Engine<f64, Meadow>,
    /// Each species' script. A saved state needs the text that it was saved with.
    texts: Vec<Vec<u8>>,
    meadow: Meadow,
    creatures: Vec<Creature>,
    turn: usize,
}

impl Game {
    fn empty(texts: Vec<Vec<u8>>) -> Self {
        let engine = Engine::new().budget(Budget::new().fuel(100_000).memory(64 << 10));
        Self {
            engine,
            texts,
            meadow: Meadow { cells: vec![Thing::Grass; CELLS], here: 0 },
            creatures: Vec::new(),
            turn: 0,
        }
    }

    fn compile(&self, species: usize, text: &[u8]) -> Result<Module<f64, Meadow>, ubasic::Error> {
        self.engine.compile_named(SPECIES[species].0, text)
    }

    fn new(folder: &Path) -> Outcome<Self> {
        let mut game =
            Self::empty(SPECIES.iter().map(|(file, ..)| fs::read(folder.join(file))).collect::<Result<_, _>>()?);
        for (species, &(_, thing, count)) in SPECIES.iter().enumerate() {
            let module = game.compile(species, &game.texts[species])?;
            for _ in 0..count {
                // 7 and the number of cells have no common factor, so no cell comes twice.
                let (mut script, cell) = (module.instantiate(), game.creatures.len() * 7 % CELLS);
                (game.meadow.cells[cell], game.meadow.here) = (thing, cell);
                script.seed(cell as u32);
                script.start(&mut game.meadow, "live", ())?;
                game.creatures.push(Creature { species, cell, script });
            }
        }
        Ok(game)
    }

    fn play_turn(&mut self) {
        let meadow = &mut self.meadow;
        for Creature { species, cell, script } in &mut self.creatures {
            if meadow.cells[*cell] == SPECIES[*species].1 {
                meadow.here = *cell;
                // One creature's error is no reason to end the game. It stands still from then on.
                script.resume(meadow, FUEL_PER_TURN).err().inspect(|error| eprintln!("{}", error.render()));
                *cell = meadow.here;
            }
        }
        self.creatures.retain(|creature| meadow.cells[creature.cell] == SPECIES[creature.species].1);
        self.turn += 1;
        let due = meadow.cells.iter_mut().skip(self.turn % 13).step_by(13);
        due.filter(|cell| **cell == Thing::Soil).for_each(|cell| *cell = Thing::Grass);
    }

    /// A text with a mistake changes nothing.
    fn reload(&mut self, species: usize, text: Vec<u8>) -> Result<(), ubasic::Error> {
        let (module, meadow) = (self.compile(species, &text)?, &mut self.meadow);
        let mut scripts = Vec::new();
        for creature in self.creatures.iter().filter(|creature| creature.species == species) {
            // A copy goes first, so that all creatures change or none.
            let mut script = creature.script.module().restore(&creature.script.save())?;
            meadow.here = creature.cell;
            script.reload(meadow, &module)?;
            script.start(meadow, "live", ())?;
            scripts.push(script);
        }
        let creatures = self.creatures.iter_mut().filter(|creature| creature.species == species);
        creatures.zip(scripts).for_each(|(creature, script)| creature.script = script);
        self.texts[species] = text;
        Ok(())
    }

    /// The file is a row of numbers, and of bytes after their count.
    fn save(&self, path: &Path) -> io::Result<()> {
        let number = |number: usize| (number as u32).to_le_bytes().to_vec();
        let chunk = |bytes: &[u8]| [&number(bytes.len()), bytes].concat();
        let mut parts = Vec::from_iter(self.texts.iter().map(|text| chunk(text)));
        parts.extend([number(self.turn), chunk(&Vec::from_iter(self.meadow.cells.iter().map(|&cell| cell as u8)))]);
        for Creature { species, cell, script } in &self.creatures {
            parts.extend([number(*species), number(*cell), chunk(&script.save())]);
        }
        // The old game stays until the new one is whole.
        ubasic::replace_file(path, parts.concat())
    }

    fn load(mut rest: &[u8]) -> Outcome<Self> {
        const DAMAGED: &str = "the saved game is damaged";
        fn number(rest: &mut &[u8]) -> Outcome<usize> {
            Ok(u32::from_le_bytes(rest.split_off(..4).ok_or(DAMAGED)?.try_into()?) as usize)
        }
        fn chunk<'a>(rest: &mut &'a [u8]) -> Outcome<&'a [u8]> {
            let len = number(rest)?;
            Ok(rest.split_off(..len).ok_or(DAMAGED)?)
        }
        let mut game = Self::empty(SPECIES.iter().map(|_| chunk(&mut rest).map(Vec::from)).collect::<Outcome<_>>()?);
        let modules = game.texts.iter().enumerate().map(|(species, text)| game.compile(species, text));
        let modules = modules.collect::<Result<Vec<_>, _>>()?;
        game.turn = number(&mut rest)?;
        for (cell, &saved) in game.meadow.cells.iter_mut().zip(chunk(&mut rest)?) {
            *cell = Thing::from_basic(saved.into())?;
        }
        while !rest.is_empty() {
            let (species, cell) = (number(&mut rest)?, number(&mut rest)? % CELLS);
            let script = modules.get(species).ok_or(DAMAGED)?.restore(chunk(&mut rest)?)?;
            game.creatures.push(Creature { species, cell, script });
        }
        Ok(game)
    }

    fn show(&self) {
        for row in self.meadow.cells.chunks(WIDTH) {
            println!("{}", String::from_iter(row.iter().map(|&cell| [' ', '.', 'o', 'W'][cell as usize])));
        }
        for (species, (file, ..)) in SPECIES.iter().enumerate() {
            let all = Vec::from_iter(self.creatures.iter().filter(|creature| creature.species == species));
            let meals: u32 = all.iter().filter_map(|creature| creature.script.get::<u32>("meals").ok()).sum();
            println!("turn {}, {file}: {} alive, {meals} meals", self.turn, all.len());
        }
    }
}

fn main() -> Outcome {
    let arguments = Vec::from_iter(env::args().skip(1));
    if arguments == ["--manifest"] {
        print!("{}", Engine::<f64, Meadow>::new().manifest()?);
        return Ok(());
    }
    let [folder, save_file, turns] = &arguments[..] else {
        return Err("usage: meadow FOLDER SAVE_FILE TURNS | --manifest".into());
    };
    let (folder, save_file) = (Path::new(folder), Path::new(save_file));
    let mut game = if save_file.exists() { Game::load(&fs::read(save_file)?)? } else { Game::new(folder)? };
    for (species, (file, ..)) in SPECIES.iter().enumerate() {
        let text = fs::read(folder.join(file))?;
        if text != game.texts[species]
            && let Err(error) = game.reload(species, text)
        {
            eprintln!("{}\nThe old {file} goes on.", error.render());
        }
    }
    (0..turns.parse::<usize>()?).for_each(|_| game.play_turn());
    game.show();
    Ok(game.save(save_file)?)
}
