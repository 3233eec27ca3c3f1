//! The `.mop` reader and writer.

use proptest::prelude::*;

use super::{Dense, objectives, seeded};
use crate::{Milp, Search, Sense};

const INF: f64 = f64::INFINITY;

const EVERYTHING: &str = "\
* A comment
NAME two words
OBJSENSE
    MAXIMIZE
ROWS
 N  profit
 L  most
 G  least   $ a comment
 E  above
 E  below
 N  quality
COLUMNS
    M1  'MARKER'  'INTORG'
    binary  profit 1  most 2
    counted  quality 1.5D+1  least -1
    M2  'MARKER'  'INTEND'
    up  above 1  below 1
    negative  profit 0
    lo  most 1
    fx  most 1
    fr  most 1
    mi  most 1
    bv  most 1
    ui  most 1
    sc  most 1
    si  most 1
RHS
    RHS  profit -7  most 10
    least 2
    RHS  above 3  below 3
    OTHER  most 99
RANGES
    R  most -4  least 5
    R  above 2  below -2
BOUNDS
 PL B counted
 UP B up 4
 UP OTHER up 5
 UP B negative -1
 LO lo -2
 FX B fx 3
 FR fr
 MI B mi
 UP B mi 1e30
 BV B bv 1
 LI B ui -1
 UI B ui 9
 LO B sc 2
 SC B sc 6
 LO B si 3
 SI B si 5
ENDATA
";

fn same(a: &Milp, b: &Milp) -> bool {
    (&a.columns, &a.rows, &a.objectives) == (&b.columns, &b.rows, &b.objectives)
}

#[test]
fn every_section_is_read() {
    let milp = Milp::from_mop(EVERYTHING).unwrap();
    assert_eq!(milp.objectives(), [("profit", Sense::Max), ("quality", Sense::Max)]);
    assert_eq!(
        (milp.objectives[0].constant, &milp.objectives[1].terms[..]),
        (7.0, &[(1, 15.0)][..])
    );
    let rows: Vec<_> = milp.rows.iter().map(|row| (row.lower, row.upper)).collect();
    assert_eq!(rows, [(6., 10.), (2., 7.), (3., 5.), (1., 3.)]);
    let columns =
        milp.columns.iter().map(|c| (&*c.name, c.lower, c.upper, c.whole, c.semi_continuous));
    let expected = [
        ("binary", 0., 1., true, false),
        ("counted", 0., INF, true, false),
        ("up", 0., 4., false, false),
        ("negative", -INF, -1., false, false),
        ("lo", -2., INF, false, false),
        ("fx", 3., 3., false, false),
        ("fr", -INF, INF, false, false),
        ("mi", -INF, INF, false, false),
        ("bv", 0., 1., true, false),
        ("ui", -1., 9., true, false),
        ("sc", 2., 6., false, true),
        ("si", 3., 5., true, true),
    ];
    assert_eq!(columns.collect::<Vec<_>>(), expected);
}

#[test]
fn the_layout_of_the_text_does_not_matter() {
    let milp = Milp::from_mop(EVERYTHING).unwrap();
    let unindented: Vec<&str> = EVERYTHING.lines().map(str::trim).collect();
    for text in [
        format!("\u{feff}{}", EVERYTHING.replace('\n', "\r\n\r\n")),
        EVERYTHING.replace("  ", "\t"),
        EVERYTHING.replace("OBJSENSE\n    MAXIMIZE", "objsense max\nOBJNAME\n    profit"),
        unindented.join("\n"),
        milp.to_mop(),
    ] {
        assert!(same(&Milp::from_mop(&text).unwrap(), &milp), "{text}");
    }
}

#[test]
fn a_name_may_start_with_a_star() {
    let plain = Milp::from_mop(EVERYTHING).unwrap();
    let sets = EVERYTHING.replace("    RHS  ", "    *RHS*  ").replace("    R  ", " *RNG*  ");
    let others = sets.replace(" B ", " *BND* ").replace("M1", "*M1");
    assert!(same(&Milp::from_mop(&others).unwrap(), &plain));

    let starred =
        Milp::from_mop(&EVERYTHING.replace("least", "*least").replace(" up ", " *up ")).unwrap();
    assert_eq!((&*starred.rows[1].name, starred.rows[1].lower), ("*least", 2.0));
    assert_eq!((&*starred.columns[2].name, starred.columns[2].upper), ("*up", 4.0));

    for misspelt in ["*RHS* mots 1", "*RHS* most ten", "NEW least 1 *mots 1"] {
        let text = EVERYTHING.replace("OTHER  most 99", misspelt);
        assert_eq!(Milp::from_mop(&text).unwrap_err().line, 31, "{misspelt}");
    }
}

#[test]
fn an_indented_remark_that_cannot_be_data_is_skipped() {
    let text =
        EVERYTHING.replace('\n', "\n   * the most that 2 vans take\n\t*****\n*RHS* most 1\n");
    assert!(same(&Milp::from_mop(&text).unwrap(), &Milp::from_mop(EVERYTHING).unwrap()));
}

#[test]
fn pulps_comment_gives_the_sense_unless_objsense_does() {
    for (start, sense) in [
        ("*SENSE:Maximize\nNAME m", Sense::Max),
        ("\u{feff}* sense: MAX\r\nNAME m", Sense::Max),
        ("*SENSE:Minimize\nNAME m", Sense::Min),
        ("OBJSENSE\n MAX\nNAME m", Sense::Max),
        ("*SENSE:Minimize\nNAME m\nOBJSENSE\n MAX", Sense::Max),
        ("OBJSENSE MIN\n*SENSE:Maximize", Sense::Min),
        ("*OBJSENSE MAX", Sense::Min),
        // Its writer, lp_solve, has negated the coefficients already.
        ("*<meta origsense='MAX'>\nNAME m", Sense::Min),
    ] {
        let milp =
            Milp::from_mop(&format!("{start}\nROWS\n N f\nCOLUMNS\n x f 2\nENDATA")).unwrap();
        let objective = &milp.objectives[0];
        assert_eq!((objective.sense, &objective.terms[..]), (sense, &[(0, 2.0)][..]), "{start}");
    }
}

#[test]
fn fixed_names_may_hold_spaces() {
    let text = "\
NAME          FIXED
OBJSENSE
    MIN MAX
ROWS
 N  NET COST
 N  OUT PUT
 L  LIM 1
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    X 1       NET COST            2.   OUT PUT             3.
              LIM 1               1.
RHS
              LIM 1               2.
BOUNDS
 UP BND 1     X 1                 4.
ENDATA";
    let milp = Milp::from_mop(text).unwrap();
    assert_eq!(milp.objectives(), [("NET COST", Sense::Min), ("OUT PUT", Sense::Max)]);
    assert_eq!(milp.column_names(), ["X 1"]);
    assert_eq!(objectives(&Search::new(&milp).run().unwrap()), [[0., 0.], [2., 3.], [4., 6.]]);
}

#[test]
fn a_semi_continuous_column_is_zero_or_within_its_bounds() {
    let text =
        "OBJSENSE MIN MAX\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 1\nBOUNDS\n LO x 3\n SI x 4\nENDATA";
    let front = Search::new(&Milp::from_mop(text).unwrap()).run().unwrap();
    assert_eq!(objectives(&front), [[0., 0.], [3., 3.], [4., 4.]]);
}

#[test]
fn a_fault_has_its_line_and_cause() {
    for (good, bad, line, cause) in [
        ("MAXIMIZE", "UP", 4, "`UP` is not a sense"),
        ("MAXIMIZE", "MAX MIN MAX", 4, "3 senses"),
        (" L  most", " X  most", 7, "`X` is not a type of row"),
        (" E  below", " E  above", 10, "two rows are named `above`"),
        ("'INTEND'", "'SOSEND'", 16, "marker"),
        ("lo  most 1", "lo  mots 1", 19, "the row `mots` is not in ROWS"),
        ("lo  most 1", "lo  most 1,5", 19, "`1,5` is not a number"),
        ("lo  most 1", "lo  most nan", 19, "`nan` is not a number"),
        ("lo  most 1", "lo  most 1e30", 19, "too large"),
        ("lo  most 1", "lo  most", 19, "no value"),
        ("lo  most 1", "lo  most 1  most 2", 19, "two entries"),
        ("profit -7", "profit 1e30", 28, "finite right side"),
        ("OTHER  most", "RHS  most", 31, "two right sides"),
        ("RANGES", "RANGERS", 32, "`RANGERS` is not a section"),
        ("RANGES", "QUADOBJ", 32, "not supported"),
        ("UP B up 4", "UP B pu 4", 37, "the column `pu` is not in COLUMNS"),
        ("UP B up 4", "UP B up", 37, "no value"),
        ("UP B up 4", "XX B up 4", 37, "not a type of bound"),
        ("SC B sc 6", "SC B sc 1e30", 49, "finite bounds"),
        ("ENDATA\n", "", 51, "cut short"),
    ] {
        let error = Milp::from_mop(&EVERYTHING.replacen(good, bad, 1)).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{bad}: {error}");
    }
    assert!(Milp::from_mop("").unwrap_err().cause.contains("no ROWS"));
    assert!(Milp::from_mop("ROWS\n L c\nENDATA").unwrap_err().cause.contains("no N row"));
}

#[test]
fn mixed_senses_are_written_as_plain_mps_and_read_back() {
    let mut milp = Dense {
        columns: vec![(0.0, INF, true), (0.0, -1.0, false), (-INF, 0.1, false)],
        rows: vec![(1.0 / 3.0, vec![1e-9, 2.0, 0.0], INF)],
        objectives: vec![(Sense::Min, vec![1.0, 0.0, 0.0]), (Sense::Max, vec![2.0, 0.0, 0.0])],
    }
    .milp();
    milp.objectives[1].constant = 5.0;
    let text = milp.to_mop();
    assert!(text.contains("OBJSENSE\n    MIN\nROWS") && text.contains("x1  f1  -2\n"), "{text}");
    assert!(same(&Milp::from_mop(&text).unwrap(), &milp));
}

#[test]
fn any_names_can_be_written() {
    let mut milp = Dense::choice(&[[1.0]; 6]).milp();
    for (column, name) in
        milp.columns.iter_mut().zip(["a b", "a_b", "*", "BND", "x\nENDATA", "RHS"])
    {
        column.name = name.into();
    }
    milp.rows[0].name = "f0".into();
    let read = Milp::from_mop(&milp.to_mop()).unwrap();
    assert_eq!(read.column_names(), ["a_b", "a_b_2", "_*", "BND", "x_ENDATA", "RHS"]);
    assert_eq!(read.rows.iter().map(|row| row.name.as_str()).collect::<Vec<_>>(), ["f0_2"]);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_damaged_file_is_refused_or_is_a_sound_model(
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..12_usize, "[ \n\t$*'é0-9.eEN-]{0,3}|RHS|inf|\\PC"), 1..4),
    ) {
        let mut text: Vec<char> = EVERYTHING.chars().collect();
        for (place, removed, inserted) in edits {
            let from = place.index(text.len());
            text.splice(from..text.len().min(from + removed), inserted.chars());
        }
        let text: String = text.into_iter().collect();
        match Milp::from_mop(&text) {
            Ok(milp) => prop_assert!(Milp::from_mop(&milp.to_mop()).is_ok()),
            Err(error) => prop_assert!((1..=text.lines().count()).contains(&error.line)),
        }
    }
}
