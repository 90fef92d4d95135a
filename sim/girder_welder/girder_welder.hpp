#pragma once

#include "sim/model.hpp"

namespace steelpost::sim {

std::unique_ptr<Model> make_girder_welder(Wiring& wiring);

}  // namespace steelpost::sim
