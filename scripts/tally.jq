# From Meson's log of a test run to "passed failed skipped", in cmocka's cases.
def cases($mark): [(.stdout // "") | split("\n")[] | select(test($mark))] | unique | length;
def at_least_one: [., 1] | max;

map(
  cases("^\\[ +OK \\] ") as $passed
  | cases("^\\[ +SKIPPED \\] [^0-9]") as $skipped
  | if .result == "SKIP" then [0, 0, ($skipped | at_least_one)]
    elif .result != "OK" then [$passed, (cases("^\\[ +FAILED +\\] \\S+$") | at_least_one), $skipped]
    elif $passed + $skipped == 0 then [1, 0, 0]
    else [$passed, 0, $skipped]
    end
)
| transpose | map(add) | join(" ")
