#pragma once

#include "postproc/report/json_stream.hpp"
#include "postproc/report/report.hpp"

// The sheets of the plate tables, with the parts on them. Each is left out where there are none.
namespace steelpost::postproc {

inline constexpr std::string_view kNestStyle = R"(
article.nest{flex:0 1 580px}.nest svg{max-width:100%;height:auto}.nested,.nest rect{vector-effect:non-scaling-stroke}
.nest .sheet{fill:#f1f2f4;stroke:#7b8694}.nest .left{fill:#d9f2df;stroke:#14602a;stroke-dasharray:5 3}
.nested{fill:inherit;fill-rule:evenodd;stroke:#1c2530;stroke-width:.6}.nest text{stroke:none})";

void write_nests(const Report& report, std::ostream& page);
// The report's key "nests".
void write_nests(const Report& report, JsonStream& json);

}  // namespace steelpost::postproc
