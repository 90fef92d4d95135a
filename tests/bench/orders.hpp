#pragma once

#include "tests/bench/bench.hpp"

// Each writes an order of so many different items into a folder. Their sizes are spread alike for any count.
namespace steelpost::bench {

// Bars of one to six segments. Returns the one file.
fs::path write_pxml(const fs::path& folder, int bars);
void write_bvbs(const fs::path& folder, int bars);
// A file for each element, with straight and hooked bars.
void write_unitechnik(const fs::path& folder, int bars);
// A file for each part: coped and drilled beams, and as many plates.
void write_nc(const fs::path& folder, int parts);
void write_xnc(const fs::path& folder, int parts);
// Brackets of three different parts each.
void write_xas(const fs::path& folder, int assemblies);
// One model of beams, each with a welded end plate.
void write_pss(const fs::path& folder, int members);

}  // namespace steelpost::bench
