#pragma once

#include "postproc/report/report.hpp"

namespace steelpost::postproc {

// The look of what only a part's drawing has. A page that shows one includes it.
inline constexpr std::string_view kPartStyle = R"(
.opening{fill:#fff;stroke:#8d99a8;stroke-width:1.5}.section{fill:#a7b1bd;fill-rule:evenodd}.thin{stroke:#1c2530;stroke-width:.6}.behind{stroke:#5b6673;stroke-width:.7;stroke-dasharray:3 2}
.scribed{stroke:#14602a;stroke-width:1}.bevelled{stroke:#8a3ffc;stroke-width:3}.foldline{stroke:#1c2530;stroke-width:.9;stroke-dasharray:10 3 2 3}
.torch{stroke:#0b5cad;stroke-width:1.1}.rapid{stroke:#0b5cad;stroke-width:.6;stroke-dasharray:1 3}.pierce{stroke:#0b5cad;stroke-width:4;stroke-linecap:round}
.step{fill:#0b5cad;font-weight:700}.slope{fill:#6929c4})";

// Each face as its viewer sees it, with the tools' paths and their order where the part has a recipe.
// `spots` are the findings about its holes, marks and folds.
std::string draw_part(const drivers::Part& part, const Outcome& outcome, std::string_view title, Units units = {},
                      std::span<const Finding* const> spots = {});

// The same as a file of its own, under a heading. `recipe` may be null.
std::string part_svg(const Item& item, const drivers::Recipe* recipe, Units units = {});

}  // namespace steelpost::postproc
