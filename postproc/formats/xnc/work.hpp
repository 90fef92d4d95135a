#pragma once

#include "postproc/formats/xnc/element.hpp"

namespace steelpost::postproc::xnc {

// Reads a cojob, whose location may turn an outer `kind` into the inner one. `reference` holds where it names none.
void read_path(Element& cojob, dstv::PathKind kind, const dstv::Level& level, dstv::Reference reference,
               dstv::Document& document);

// Reads the work on the faces and planes of a profile or a plate, whose planes are known.
void read_work(Element& body, dstv::Document& document);

}  // namespace steelpost::postproc::xnc
