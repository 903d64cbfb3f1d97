use crate::*;

#[test]
fn every_function_gives_its_value_with_a_decimal_comma() {
    replaced(
        "set $r -2,5\nset #n 7",
        &[
            ("abs(-9) abs($r) abs(#n - 10) abs(#n -10)", "9 2,5 3 3"),
            (
                "round(2,4) round(2.6) round($r) floor($r) ceil($r) trunc(8,9) ceil(#n / 2)",
                "2 3 -3 -3 -2 8 4",
            ),
            ("frac(3,075) frac(4) sqrt(-16) sqrt(2)", "075 0 4 1,4142135623731"),
            (
                "power(2 10) power(2,5) power(2,5 2) power($r 2) power(10 -9)",
                "1024 32 6,25 6,25 1E-9",
            ),
            ("exp(0) ln(exp(2)) log(2 8) pi", "1 2 3 3,14159265358979"),
            ("sin(pi / 2) cos(0) round(tan(degtorad(45))) radtodeg(pi)", "1 1 1 180"),
            ("round(radtodeg(arcsin(1))) arccos(1) round(radtodeg(arctan(1)))", "90 0 45"),
            (
                "mod(17 5) mod(-17, 5) div(17 5) div(-17 5) mod(9223372036854775807 10)",
                "2 -2 3 -3 7",
            ),
            ("minx(8 2 5) maxx(8, #n * 2, $r) mean(1 2)", "2 14 1,5"),
            (
                "point_distance(1 1 4 5) point_direction(0 0 0 5) point_direction(0,0 0,-5)",
                "5 90 270",
            ),
            ("lengthdir_x(10 90) lengthdir_y(10 90) lengthdir_x(10 60)", "0 10 5"),
        ],
    );
}

#[test]
fn a_bad_argument_gives_minus_one() {
    replaced(
        "set $none",
        &[(
            "sqrt(ten) ln(0) arcsin(2) mod(1 0) div(a 2) power(9 999) abs($none) mean()",
            "-1 -1 -1 -1 -1 -1 -1 -1",
        )],
    );
}

#[test]
fn a_real_is_cut_to_an_integer_only_after_the_arithmetic() {
    let script = "set $r 1,5\nset #a sqrt(2) * 100\nset #b $r * 3\nset #c 100 + lengthdir_x(10 45)\nmove sqrt(10) 5\nlog #a #b #c";
    let run = finish(once(script));
    assert_eq!((run.output.as_str(), run.events[0].as_str()), ("141 4 107\n", "move 3 5"));
}

#[test]
fn an_array_is_summed_up_by_row_or_by_column() {
    replaced(
        "set %a 5|2,5|9/1|8|3",
        &[("minx(%a [1]) maxx(%a [2]) minx(%a) maxx (%a) mean(%a [2])", "2,5 8 1|2,5|3 5|8|9 4")],
    );
}

#[test]
fn a_surplus_number_is_an_error() {
    assert_eq!(failure("log random(1 5)"), "1: did not expect `5` here");
    assert_eq!(failure("set $s 1 2\nlog sqrt($s)"), "2: `sqrt` takes one number, not `1 2`");
}
