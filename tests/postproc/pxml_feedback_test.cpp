#include <pugixml.hpp>
#include <regex>
#include <sstream>

#include "postproc/formats/pxml/feedback.hpp"
#include "postproc/formats/pxml/german.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::Order;
using postproc::pxml::Forecast;

class Answer {
 public:
  explicit Answer(const Order& order, const std::vector<Forecast>& forecasts = {}) {
    std::ostringstream out;
    postproc::pxml::write_feedback(order, forecasts, out);
    text = out.str();
    REQUIRE(xml_.load_string(text.c_str()));
  }

  // The value of an XPath.
  std::string operator[](const char* path) const { return pugi::xpath_query(path).evaluate_string(xml_); }

  std::string text;

 private:
  pugi::xml_document xml_;
};

std::string request(const std::string& text, const std::string& info = "") {
  return replaced(with_info(text, info), "<DocInfo>", "<DocInfo GlobalID=\"7C7E\">");
}

TEST_CASE("feedback names the request, the item and the code, in English and German") {
  const std::string too_long = replaced(bar(10, {{0, 19'200}}, tag("Pos", "17B")), "<Bar>", "<Bar GlobalID=\"2058\">");
  const Answer answer(Shop(request(pxml(bar(10, {{0, 500}}) + too_long))).order);
  CHECK(answer["/PXML_Document/DocInfo/@GlobalID"] == "7C7E");
  CHECK(answer["count(//Feedback[@ItemType != 'Bar' or @GlobalID != '2058'])"] == "0");
  CHECK(answer["//Feedback/MessageType"] == "error");
  CHECK(answer["//Feedback/Code"] == "MaxBarLen");
  CHECK(has(answer["//Description[@Culture='en']/@Text"], "19,200 mm"));
  CHECK(has(answer["//Description[@Culture='de']/@Text"], "Eisen 2058, Zeile 5: Die größte Eisenlänge"));
  CHECK(answer["//FbVal[@T='Pos']/@V"] == "17B");

  CHECK(Answer(Shop(pxml(wire_along_x(0, 0, 900), "mesh")).order)["//Feedback/@ItemType"] == "Steel");
  const Answer broken(read_text(request(zigzag_bar()).substr(0, 400)));
  CHECK(broken["//Feedback[Code='CutOff'][@ItemType='DocInfo']/@GlobalID"] == "7C7E");
}

TEST_CASE("feedback highlights the bend or the leg concerned, along the theoretical lengths") {
  const auto interval = [](const char* code, std::size_t segment) {
    Order order = read_text(pxml(bar(10, {{0, 1000}, {90, 370, 50}, {135, 15.5, 50}})));
    postproc::Remarks remarks;
    remarks.error(code, 0, {"is at fault."});
    remarks.at_segment(segment);
    order.attach(0, remarks);
    return Answer(order)["//FbVal[@T='HltBarTIntvl']/@V"];
  };
  CHECK(interval("MaxMandrel", 1) == "950;1050");
  CHECK(interval("MaxMandrel", 2) == "1320;1385.5");
  CHECK(interval("MinSegLen", 1) == "1000;1370");
  CHECK(interval("MinSegLen", 0) == "0;1000");
  const Shop tight(pxml(bar(10, {{0, 500}, {90, 400, 25}, {-90, 300, 15}})));
  CHECK(Answer(tight.order)["//Feedback[Code='SmallMandrel']/FbVal[@T='HltBarTIntvl']/@V"] == "880;920");
}

TEST_CASE("the production time is given where it is asked for") {
  const std::string three = pxml(bar(10, {{0, 500}}) + bar(10, {{0, 600}}) + bar(10, {{0, 700}}, "", 0));
  const std::vector<Forecast> forecasts{{"one", 12.5}, {"two", 30}, {}};
  const Answer asked(read_text(request(three, mode("EstimateProdTime", "true"))), forecasts);
  CHECK(asked["//Feedback[@ItemType='DocInfo'][Code='ProdTime']/InfoValue"] == "42.5");
  CHECK(asked["//Feedback[@GlobalID='0.0.0.0.1'][MessageType='program'][Machine='two']/InfoValue"] == "30");
  CHECK(asked["count(//Feedback[Code='ProdTime'])"] == "3");
  CHECK(!has(Answer(read_text(request(three, mode("EstimateProdTime", "False"))), forecasts).text, "ProdTime"));
}

TEST_CASE("an order's text stays text in the feedback") {
  const Answer answer(read_text(replaced(zigzag_bar(0), "<Bar>", "<Bar GlobalID='&lt;/a&gt;&amp;\"&#1;&#xFFFF;'>")));
  CHECK(answer["//Feedback/@GlobalID"] == "</a>&\" \uFFFD");
}

TEST_CASE("every finding in the manual has a German text") {
  std::istringstream manual(read_whole(project_path("docs/findings.md")));
  const std::regex code("`(\\w+)`");
  int codes = 0;
  for (std::string row; std::getline(manual, row);) {
    if (!row.starts_with("| `")) continue;
    const std::string cell = row.substr(0, row.find('|', 1));
    for (std::sregex_iterator each(cell.begin(), cell.end(), code); each != std::sregex_iterator(); ++each, ++codes)
      CHECK_MESSAGE(postproc::pxml::has_german(each->str(1)), "Add ", each->str(1),
                    " to postproc/formats/pxml/german.cpp");
  }
  CHECK(codes > 50);
}

}  // namespace
}  // namespace steelpost::test
