# Reads lines of "SOURCE KEY", and joins those that tools/tidy can check as one text: sources of one library, of which
# none keeps a name to itself that another defines or calls.
{
  split($1, folders, "/")
  library = folders[1] ~ /^(tests|firmware-sim)$/ ? folders[1] "/" folders[2] : folders[1]
  split("", own)
  split("", called)
  is_private = is_alone = 0
  while ((getline line <$1) > 0) {
    # It has flags of its own, or a library's macros.
    if (line ~ /STEELPOST_(VERSION|ROOT)[^"]|^int main|^#define|<httplib/) is_alone = 1
    if (line == "namespace {") is_private = 1
    if (line == "}  // namespace") is_private = 0
    for (rest = line; match(rest, /[ (!][a-z_]+\(/); rest = substr(rest, RSTART + RLENGTH - 1))
      called[substr(rest, RSTART + 1, RLENGTH - 2)] = 1
    if (line !~ /^[A-Za-z[]/ || line ~ /^(namespace|template|TEST_CASE)/) continue
    if (!is_private && line ~ /^using /) continue
    if (line ~ /^using [^=]*;/) continue
    sub(/^\[\[[a-z_]*\]\] /, "", line)
    sub(/ *([({=;[]|: ).*/, "", line)
    sub(/ final *$/, "", line)
    sub(/.*[ &*>]/, "", line)
    if (line !~ /::/) own[line] = is_private
  }
  close($1)

  for (batch = 1; batch <= count; batch++) {
    fits = !is_alone && libraries[batch] == library && sizes[batch] < 10
    for (name in own) if ((batch, name) in names) fits = 0
    for (name in called) if ((batch, name) in names && names[batch, name]) fits = 0
    if (fits) break
  }
  if (batch > count) libraries[count = batch] = is_alone ? "" : library
  for (name in own) names[batch, name] = own[name]
  batches[batch] = batches[batch] (sizes[batch]++ ? " " : "") $0
}

END { for (batch = 1; batch <= count; batch++) print batches[batch] }
