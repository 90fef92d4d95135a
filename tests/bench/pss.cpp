#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <fstream>

#include "tests/bench/bench.hpp"

namespace steelpost::bench {
namespace {

constexpr int kRepetitions = 2;

// The entities that all assemblies share.
constexpr const char* kCommon = R"(ISO-10303-21;HEADER;FILE_SCHEMA(('PSS_2000_04'));ENDSEC;DATA;
#1=MATERIAL($,'S235JR',$,$,$,$,$,$,$,$);
#2=CROSS_SECTION($,.I.,$,'IPE300'REST);
#3=CROSS_SECTION($,.B.,$,'FL150X12'REST);
#4=VERTEX($,0.,0.,0.,$);#5=VERTEX($,1.,0.,0.,$);#6=VERTEX($,0.,0.,1.,$);
#7=WELD($,$,$,.KEHLNAHT.,$,$,5.,$,$);
#8=VERTEX($,0.,0.,150.,$);#9=POLYLINE($,(#4,#8));
)";

// A coped and drilled beam, and a drilled plate that is welded to its end. The lengths make each member different.
constexpr const char* kAssembly = R"(#@10=VERTEX($,-5.,0.,-155.,$);#@11=VERTEX($,90.,0.,-155.,$);
#@12=VERTEX($,90.,0.,-120.,$);#@13=VERTEX($,80.,0.,-110.,90.);#@14=VERTEX($,-5.,0.,-110.,$);
#@15=POLYLINE($,(#@10,#@11,#@12,#@13,#@14,#@10));
#@16=CUTOUT($,#@15,#4,#5,#6,80.,-80.,.COPING.);
#@17=VERTEX($,45.,-6.,-40.,$);#@18=VERTEX($,45.,-6.,40.,$);
#@19=HOLE($,(#@17,#@18),.DRILLING.,18.,$,$,#4,#5,#6,$);
#@20=MEMBER($,#2,#1,(#@16,#@19),'B@',$,LAENGEN_TYP(BEAM),$,$,$);
#@21=MEMBER($,#3,#1,(#@19),'P@',$,LAENGEN_TYP(PLATE),$,$,$);
#@22=MEMBER_LOCATION('',$,'',#@20,$,'A@',$,#4,#5,#6,.M.,0.,$,$,$,$,$,$);
#@23=VERTEX($,BEAM,0.,150.,$);#@24=VERTEX($,BEAM,0.,0.,$);#@25=VERTEX($,BEAM,-1.,0.,$);
#@26=MEMBER_LOCATION('',$,'',#@21,#@22,$,$,#@23,#@24,#@25,.PY.,0.,$,$,$,$,$,$);
#@27=CONNECTION_ELEMENT_LOCATION($,#@23,#@24,#@25,#7,#9,$);
#@28=CONNECTION('',$,'',$,$,(#@22,#@26),(#@27),$,.SHOP.);
)";

void write_model(const fs::path& path, int members) {
  std::string unset;
  for (int attribute = 5; attribute <= 50; ++attribute) unset += ",$";
  std::ofstream file(path);
  file << absl::StrReplaceAll(kCommon, {{"REST", unset}});
  for (int index = 1; index <= members / 2; ++index) {
    const double share = 2.0 * index / members;
    file << absl::StrReplaceAll(kAssembly, {{"@", std::to_string(index)},
                                            {"BEAM", absl::StrFormat("%.2f", 2000 + 4000 * share)},
                                            {"PLATE", absl::StrFormat("%.2f", 310 + 100 * share)}});
  }
  file << "ENDSEC;END-ISO-10303-21;\n";
}

Usage least_of(const std::vector<std::string>& command, const fs::path& scratch) {
  std::vector<Usage> runs;
  for (int repetition = 0; repetition < kRepetitions; ++repetition) {
    fs::remove_all(scratch / "out");
    runs.push_back(run(command, scratch / "log"));
  }
  return std::ranges::min(runs, {}, &Usage::cpu_seconds);
}

}  // namespace

void bench_pss(const fs::path& scratch) {
  absl::PrintF("pss: different members, two to an assembly; whole processes, least of %d; ratios are for one member\n",
               kRepetitions);
  absl::PrintF("  %-8s %8s %10s %7s %12s %7s\n", "", "members", "CPU time", "ratio", "peak memory", "ratio");
  const fs::path model = scratch / "model.stp";
  const std::string out = (scratch / "out/").string();
  for (const std::vector<std::string>& command : {std::vector<std::string>{program("steelpost"), "convert", model, out},
                                                  {program("steelpost"), "post", model, "--out", out}}) {
    constexpr int kFewest = 2'000;
    Usage first;
    for (const int members : {kFewest, 20'000}) {
      write_model(model, members);
      const Usage usage = least_of(command, scratch);
      if (members == kFewest) first = usage;
      const double times = 1.0 * members / kFewest;
      absl::PrintF("  %-8s %8d %8.2f s %7.2f %9.0f MB %7.2f\n", command[1], members, usage.cpu_seconds,
                   usage.cpu_seconds / first.cpu_seconds / times, usage.peak_mb, usage.peak_mb / first.peak_mb / times);
    }
  }
}

}  // namespace steelpost::bench
