#pragma once

#include "postproc/formats/pss/record.hpp"

namespace steelpost::postproc::pss {

// Goes over all entities, whether or not a member needs them. It counts those that are read past, and finds unknown
// types, wrong numbers of attributes, and the dangling and circular references that are no finding yet.
void survey(Model& model);

}  // namespace steelpost::postproc::pss
