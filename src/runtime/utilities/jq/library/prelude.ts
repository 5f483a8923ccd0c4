/**
 * The builtins that are written in the language itself, because they take filters or give paths.
 * A definition is parsed anew at each call, with the arguments in place of its parameters, so one
 * that is not used costs nothing. It can recur only through an inner `def`. Names that start with
 * `_` are not listed by `builtins`.
 */
const definitions = String.raw`
error(message): message | error
select(test): if test then . else empty end
map(f): [.[] | f]
map_values(f): .[] |= f
with_entries(f): [to_entries[] | f] | from_entries
add(values): [values] | add
in(container): . as $key | container | has($key)
inside(whole): . as $part | whole | contains($part)
abs: if . < 0 then -. end
range($upto): _range(0; $upto)
range($from; $upto): _range($from; $upto)
range($from; $upto; $by): _range($from; $upto; $by)

values: select(. != null)
nulls: select(. == null)
booleans: select(type == "boolean")
numbers: select(type == "number")
strings: select(type == "string")
arrays: select(type == "array")
objects: select(type == "object")
iterables: select(type == "array" or type == "object")
scalars: select(type != "array" and type != "object")
finites: select(isfinite)
normals: select(isnormal)

first: .[0]
last: .[-1]
nth($position): .[$position]
first(results): label $found | results | ., break $found
last(results): reduce results as $result ([]; [$result]) | .[]
nth($count; results): if $count < 0 then error("nth doesn't support negative indices") else first(skip($count; results)) end
limit($count; results): if $count < 0 then error("limit doesn't support negative count") elif $count == 0 then empty else
  label $enough | _counter as $seen | results | ., (select(($seen | _count) >= $count) | break $enough) end
skip($count; results): if $count < 0 then error("skip doesn't support negative count") else
  _counter as $seen | results | select(($seen | _count) > $count) end
isempty(results): [first(results)] == []
any(results; test): [first(results | select(test))] != []
all(results; test): isempty(results | select(test | not))
any(test): any(.[]; test)
all(test): all(.[]; test)
any: any(.[]; .)
all: all(.[]; .)

until(done; step): _until(done; step; def loop: if done then . else step | loop end; loop)
while(going; step): def loop: if going then ., (step | loop) else empty end; loop
repeat(results): def loop: results, loop; loop
recurse: ..
recurse(children): def visit: ., (children | visit); visit
recurse(children; test): recurse(children | select(test))
walk(f): def visit: if type == "array" then map(visit) elif type == "object" then map_values(visit) end | f; visit

paths: path(.[]? | ..)
paths(test): path(.[]? | .. | select(test))
del(places): delpaths([path(places)])
pick(places): . as $whole | reduce path(places) as $path (null; setpath($path; $whole | getpath($path)))
fromstream(events): foreach (events | [.[0], length == 2, .[1]]) as [$path, $isLeaf, $leaf] ({};
  if .isWhole then {} end
  | if $isLeaf then setpath(["value"] + $path; $leaf) end
  | .isWhole = (($path | length) == if $isLeaf then 0 else 1 end);
  if .isWhole then .value else empty end)
truncate_stream(events): . as $depth | null | events | select(.[0] | length > $depth) | .[0] |= .[$depth:]

sort_by(key): _sort_by(map([key]))
group_by(key): _group_by(map([key]))
unique_by(key): _unique_by(map([key]))
min_by(key): _min_by(map([key]))
max_by(key): _max_by(map([key]))
transpose: . as $rows | [range(map(length) | max // 0) as $column | $rows | map(.[$column])]
combinations($count): . as $choices | [range($count) | $choices] | combinations
index($part): indices($part) | first
rindex($part): indices($part) | last
trimstr($text): ltrimstr($text) | rtrimstr($text)

IN(candidates): . as $wanted | any(candidates; . == $wanted)
IN(source; candidates): any(source == candidates; .)
INDEX(rows; key): reduce (rows | (key | tostring) as $key | [$key, .]) as [$key, $row] ({}; .[$key] = $row)
INDEX(key): INDEX(.[]; key)
JOIN($index; rows; key): rows | [., $index[key]]
JOIN($index; rows; key; combine): JOIN($index; rows; key) | combine
JOIN($index; key): [JOIN($index; .[]; key)]

test(pattern; modifiers): _test(pattern; modifiers)
match(pattern): _match(pattern)[]
match(pattern; modifiers): _match(pattern; modifiers)[]
capture(pattern): _capture(pattern)[]
capture(pattern; modifiers): _capture(pattern; modifiers)[]
scan($pattern; $modifiers): _scan($pattern; "g" + $modifiers)[]
scan(pattern): scan(pattern; null)
split($pattern; $modifiers): _cut($pattern; "g" + $modifiers)[0]
splits(pattern; modifiers): split(pattern; modifiers)[]
splits(pattern): splits(pattern; null)
sub($pattern; replacement; $modifiers): _cut($pattern; $modifiers) as [$between, $captures]
  | _substitute($between; $captures | map([replacement]))[]
sub(pattern; replacement): sub(pattern; replacement; null)
gsub(pattern; replacement; modifiers): sub(pattern; replacement; modifiers + "g")
gsub(pattern; replacement): sub(pattern; replacement; "g")

todateiso8601: strftime("%Y-%m-%dT%H:%M:%SZ")
fromdateiso8601: strptime("%Y-%m-%dT%H:%M:%SZ") | mktime
todate: todateiso8601
fromdate: fromdateiso8601

debug(messages): [messages | debug] as $shown | .
halt_error: halt_error(5)
have_decnum: true
have_literal_numbers: true
`;

function signatureOf(definition: string): string {
  const [, name, parameters] = /^(\w+)(\(.*?\))?:/.exec(definition) ?? [];
  return `${name}/${parameters?.split(';').length ?? 0}`;
}

/** A definition goes on over the lines that are indented. */
export const prelude: ReadonlyMap<string, string> = new Map(
  definitions
    .trim()
    .split(/\n+(?=\w)/)
    .map((definition) => [signatureOf(definition), definition]),
);
