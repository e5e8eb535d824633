import { describe, expect, test } from "vitest";
import { ERROR, valueOf } from "./support.ts";

const { raw } = String;
const variables = {
  row: [10, 20, 30, 40, 50],
  van: { plate: "B-1234", load: { kg: 700, plate: "T-9" }, stops: [{ at: "dock" }, { at: "yard", late: true }, 3] },
  pair: { x: 1, y: 2 },
};

const TABLES: Record<string, [string, unknown][]> = {
  literals: [
    ["[0, 2.50, 4e2, 1E-2, -3]", [0, 2.5, 400, 0.01, -3]],
    ["18446744073709551617", 18446744073709551617n],
    [raw`"\"\\\/\t\u00e4"`, '"\\/\tä'],
    ['"a\r\nb"', "a\nb"],
    ["\uFEFF1 /* one */ + // and\r2", 3],
    ['{a: 1, "b c": 2, `in`: 3, first: 4, where: 5}', { a: 1, "b c": 2, in: 3, first: 4, where: 5 }],
    ["{k: 1, k: 2, k: undefined}", { k: 2 }],
    ["[null, undefined, nobody]", [null]],
    ["[1, 1 / 0]", ERROR],
    ["{k: 1 / 0}", ERROR],
    ['{__proto__: {k: 1}}["__proto__"].k', 1],
    ["pair.constructor", undefined],
  ],
  arithmetic: [
    ["0.1 + 0.7", 0.8],
    ["1.1 * 1.1", 1.21],
    ["20 - 6 - 4", 10],
    ["2 + 18 / 4 * 2", 11],
    ["9007199254740991 + 2", 9007199254740993n],
    ["9007199254740993 - 9007199254740992", 1],
    ["[-7 % 3, 7 % -3, -7 % -3, 5.5 % 2]", [2, 1, -1, 1.5]],
    ["[--2, +2, -0, 0 * -1]", [2, 2, 0, 0]],
    ["1 % 0", ERROR],
    ["1e308 * 10", ERROR],
    ['2 * "2"', ERROR],
    ['"n" + 1 + true + null + undefined + [1, {k: "v"}]', 'n1truenullundefined[1,{"k":"v"}]'],
    ['1 + "n"', ERROR],
  ],
  comparison: [
    ["[1 < 2, 2 <= 2, 2 > 2, 3 >= 2]", [true, true, false, true]],
    ['"a" < "b"', ERROR],
    ["nobody < 1", ERROR],
    ['[3 == 3.0, 3 == "3", null == undefined, nobody == noone]', [true, false, false, true]],
    ["[pair == {y: 2, x: 1}, [1, 2] != [2, 1], [] == {}]", [true, true, false]],
    ["9007199254740993 == 9007199254740992", false],
    ["1 / 0 != 1", ERROR],
    ['["gate7" =~ "gate", "gate7" =~ "gate.", 7 =~ "7"]', [false, true, false]],
    ['"7" =~ 7', ERROR],
  ],
  membership: [
    ['[20 in row, 2 in pair, "x" in pair, "12" in van.plate, [1] in [[1]]]', [true, true, false, true, true]],
    ["12 in van.plate", ERROR],
    ["1 in nobody", ERROR],
    ["[[1, 10] any in row, [1, 10] all in row, [] any in 5, [] all in 5]", [true, false, false, true]],
    ["[[nobody] all in row, [nobody] any in row, [10] all in row]", [false, false, true]],
    ["10 any in row", ERROR],
    ['[pair has "x", pair has "toString", row has "length", pair has nobody]', [true, false, false, false]],
    ['[pair has any ["x", "z"], pair has all ["x", "z"], pair has all []]', [true, false, true]],
    ["pair has 1", ERROR],
    ['pair has any ["x", 1]', ERROR],
  ],
  precedence: [
    ["true || false && false", true],
    ["true | false && false", false],
    ["true | true ^ true", true],
    ["true ^ true & false", true],
    ["1 < 2 == 3 < 4", true],
    ['pair has "x" == true', true],
    ["-row[0] + 1", -9],
    ["4 :: @ * 2", 8],
    ["!!7", ERROR],
  ],
  steps: [
    ['[van.load.kg, van["load"]."kg", van[`load`].kg]', [700, 700, 700]],
    ["van.driver.name", undefined],
    ["van.plate.length", undefined],
    ["van.stops.at", ["dock", "yard"]],
    ["[row[0], row[-1], row[(1 + 1)]]", [10, 50, 30]],
    ['pair[("x")]', 1],
    ["row[5]", ERROR],
    ["row[(0.5)]", ERROR],
    ["pair[0]", ERROR],
    ["[pair.*, [7][*]]", [[1, 2], [7]]],
    ["null.*", ERROR],
    ["row[1:3]", [20, 30]],
    ["row[-2:99]", [40, 50]],
    ["row[::2]", [10, 30, 50]],
    ["row[9::-2]", [50, 30, 10]],
    ["row[1:-9:-1]", [20, 10]],
    ["row[3:1]", []],
    ["row[::0]", ERROR],
    ["row[-1, 0, 0, 9]", [10, 50]],
    ['pair["y", "z", "x", "y"]', [2, 1]],
    ["row[?(@ > 10 && # < 3)]", [20, 30]],
    ['pair[?(# == "y")]', [2]],
    ["van.stops[?(@.late)]", ERROR],
    ["van..plate", ["B-1234", "T-9"]],
    ["[[1, 2], 3]..[-1]", [3, 2]],
    ["{a: [1], b: 2}..*", [[1], 1, 2]],
    ["nobody..k", []],
  ],
  subtemplates: [
    ["row[:2] :: (@ + #)", [10, 21]],
    ["pair :: #", ["x", "y"]],
    ["7 :: [@, #]", [7, 0]],
    ["nobody :: 1", undefined],
    ["van.stops :: @.late", [undefined, true, undefined]],
    ["[[5, 6]] :: {inner: @ :: #, outer: @}", [{ inner: [0, 1], outer: [5, 6] }]],
    ["[1, 0] :: (1 / @)", ERROR],
    ["[@, #]", []],
  ],
  filters: [
    ['van.plate |- filter.blacken(2, 1, "*")', "B-***4"],
    ["pair |- filter.remove", undefined],
    ["pair |- each filter.replace(# + @)", { x: "x1", y: "y2" }],
    ["row |- each filter.remove", []],
    ["pair |- {@.x : filter.remove, @.y : filter.replace(@ * 3), @.y : filter.replace(@ + 1)}", { y: 7 }],
    ["pair |- {@.z : filter.replace(0), @[0] : filter.remove, @.x.y : filter.remove}", { x: 1, y: 2 }],
    ["[pair] |- {@.x : filter.remove}", [{ x: 1, y: 2 }]],
    ["[pair] |- {@[*].x : filter.remove}", [{ y: 2 }]],
    ["{k: [5, 6]} |- {each @.k : filter.replace(#)}", { k: [0, 1] }],
    ["row |- {@[1:3] : filter.remove, @[0, -1] : filter.replace(0)}", [0, 40, 0]],
    ["row |- {@[?(@ > 20)] : filter.remove, @[(1 - 1)] : filter.remove}", [20]],
    ["row |- {@[?(@)] : filter.remove}", ERROR],
    ["(van |- {@..plate : filter.blacken})..plate", ["XXXXXX", "XXX"]],
    ["{k: {k: 1}} |- {@..k : filter.replace([@])}", { k: [{ k: 1 }] }],
    ["[[1]] |- {@..* : filter.replace({v: @})}", [{ v: [{ v: 1 }] }]],
    ["pair |- {@.x : filter.blacken}", ERROR],
    ["[pair |- {@.x : filter.remove}, pair]", [{ y: 2 }, { x: 1, y: 2 }]],
  ],
};

describe.each(Object.entries(TABLES))("%s", (_, rows) => {
  test.each(rows)("%s", async (expression, expected) => {
    expect(await valueOf(expression, variables)).toStrictEqual(expected);
  });
});

describe.each(["1 / 0", "undefined", '"yes"'])("%s is unknown in logic", (unknown) => {
  test.each([
    ["&&", false, false],
    ["&", false, false],
    ["&&", true, ERROR],
    ["&", true, ERROR],
    ["||", true, true],
    ["|", true, true],
    ["||", false, ERROR],
    ["|", false, ERROR],
    ["^", true, ERROR],
  ])("%s %s, on either side", async (operator, known, expected) => {
    expect(await valueOf(`${unknown} ${operator} ${known}`)).toBe(expected);
    expect(await valueOf(`${known} ${operator} ${unknown}`)).toBe(expected);
  });
});
