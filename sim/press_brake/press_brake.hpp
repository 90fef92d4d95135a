#pragma once

#include "sim/model.hpp"

namespace steelpost::sim {

std::unique_ptr<Model> make_press_brake(Wiring& wiring);

}  // namespace steelpost::sim
