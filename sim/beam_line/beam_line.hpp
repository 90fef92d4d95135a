#pragma once

#include "sim/model.hpp"

namespace steelpost::sim {

std::unique_ptr<Model> make_beam_line(Wiring& wiring);

}  // namespace steelpost::sim
