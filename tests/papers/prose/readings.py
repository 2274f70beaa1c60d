from prose import Published


def statements(r):
    gmbo, hlms, dehlo, bms = map(Published, ("gmbo", "hlms", "dehlo", "bms"))

    def row(paper):
        closest, literal, *_ = explored = paper.explored
        least = min(each.distance for each in explored if each.runs == closest.runs)
        tried = len({str(each.options) for each in explored})
        return f"{closest.runs} | {tried} | {literal.distance:.2f} | {closest.distance:.2f} | {least:.2f}"

    def departs(paper, **options):
        return paper.explored[0].options == options

    yield (f"{row(gmbo)}")
    yield (f"{row(hlms)}")
    yield (f"{row(dehlo)}")
    yield (f"{row(bms)}")
    yield (
        "The operator overwrites everyone",
        departs(gmbo, global_update="if-better", walk="mantegna", best_copied="above"),
    )
    yield ("The listing has no selection", departs(hlms, acceptance="better", flight_scale="coordinate"))
    yield ("`penalty=0`", departs(dehlo, penalty=0, inertia="rising"))
    yield (
        "In single precision",
        departs(
            bms,
            decoding="single",
            write_back=True,
            acceptance="better",
            flight_scale="coordinate",
            nesting="redrawn",
        ),
    )
