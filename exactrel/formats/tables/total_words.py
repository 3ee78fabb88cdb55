"""What a row of totals or averages is called. A row is also known by its shape and its sum."""

import re

_SUMS = (
    r"(?:sub-?|sous-)?tota(?:l|ls|le|li|les|ux|al|alt|is)|sums?|(?:zwischen|gesamt)?summe|somme"
    r"|(?:ins)?gesamt|summa|suma|soma|somma|razem|ogółem|celkem|spolu|ukupno|skupaj|yhteensä|kokku"
    r"|összesen|i alt|toplam|jumlah|tổng|итого|всего|сумма|разом|всього|общо|σύνολο|\u03a3|∑"
    r"|المجموع|الإجمالي|कुल|รวม|합계|소계|총계|合计|合計|总计|總計|総計|小计|小計|計"
)
_STATISTICS = (
    r"averages?|avg|mean|median|max(?:imum)?|min(?:imum)?|peak|count|std|stdev|ø|⌀"
    r"|mittel(?:wert)?|durchschnitt|moyenne|m[eé]dia|promedio|gemiddeld?e?|medel(?:värde)?"
    r"|gennemsnit|keskiarvo|średnia|průměr|átlag|ortalama|среднее|평균|平均值?"
)
_SUM_ALONE = re.compile(rf"(?:grand |sub )?(?:{_SUMS})\.? ?(?:[(\[].*[)\]])? ?:?", re.IGNORECASE)
_WITH_A_SUM = re.compile(rf"(?<![^\W\d])(?:{_SUMS}|overall|^all)(?![^\W\d])", re.IGNORECASE)
_WITH_A_STATISTIC = re.compile(rf"(?<![^\W\d])(?:{_STATISTICS})(?![^\W\d])", re.IGNORECASE)


def says_only_total(label: str) -> bool:
    return _SUM_ALONE.fullmatch(label) is not None


def mentions_total(label: str) -> bool:
    return _WITH_A_SUM.search(label) is not None


def mentions_statistic(label: str) -> bool:
    return _WITH_A_STATISTIC.search(label) is not None
