import json
import os
import random
import subprocess
import sys
import uuid
import weakref
from pathlib import Path

import examples
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from oracle import by_rows, operations, utf8

import igla

pytestmark = [
    pytest.mark.spark,
    pytest.mark.filterwarnings("ignore:PySpark does not yet fully support pandas"),
]

# Two executors, each a process of its own. Everything listens on loopback only.
MASTER = "local-cluster[2,1,1024]"
SETTINGS = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.execution.arrow.maxRecordsPerBatch": "100",
}


@pytest.fixture(scope="module")
def spark_home():
    import pyspark

    home = Path(pyspark.__file__).parent
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_HOME", str(home))
        patch.setenv("SPARK_SCALA_VERSION", "2.13")
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        yield home


@pytest.fixture(scope="module")
def spark(spark_home, tmp_path_factory):
    from pyspark.sql import SparkSession

    import igla.spark  # noqa: F401

    builder = SparkSession.builder.master(MASTER).config(map=SETTINGS)
    with builder.config(
        "spark.sql.warehouse.dir", str(tmp_path_factory.mktemp("warehouse"))
    ).getOrCreate() as session:
        yield session


@pytest.mark.parametrize(("sql_type", "encode"), [("string", str), ("binary", utf8)])
def test_results_equal_those_of_one_machine(spark, sql_type, encode):
    rng = random.Random(1)
    words = ["żółw", "ŻÓŁW", "😀", "new", "New York", "york", "newer", ""]
    rows = [encode(" ".join(rng.choices(words, k=rng.randrange(6)))) for _ in range(1000)] + [None] * 300
    matcher = igla.Matcher(map(encode, ["żółw", "new", "new york", "😀"]), ignore_case=True, whole_words=True)
    frame = spark.createDataFrame(enumerate(rows), f"id long, text {sql_type}")
    calls = operations(matcher.patterns, encode)
    results = [getattr(igla.spark, name)(matcher, "text", *rest).alias(name) for name, *rest in calls]
    table = frame.select("id", *results).toArrow().sort_by("id")
    for name, *rest in calls:
        assert table[name].to_pylist() == by_rows(matcher, name, rows, *rest), name


def test_runs_of_words_filter_parquet(spark, tmp_path):
    questions = igla.Matcher([f"Is {number} the number, or not?" for number in range(0, 2000, 7)], ngrams=3)
    for part in range(4):
        numbers = range(part, 2000, 4)
        rows = {"id": numbers, "text": [f"so IS {number} -- the end" for number in numbers]}
        pq.write_table(pa.table(rows), tmp_path / f"{part}.parquet")
    clean = spark.read.parquet(str(tmp_path)).where(~igla.spark.contains(questions, "text"))
    assert sorted(row.id for row in clean.collect()) == [number for number in range(2000) if number % 7]


def test_a_worker_builds_a_matcher_once(spark):
    from pyspark.sql import functions as sql

    @sql.arrow_udf("string")
    def built(counts: pa.Array) -> pa.Array:
        from igla.spark import _built

        (matcher,) = [item for item in _built.values() if getattr(item, "patterns", None) == ("7",)]
        # A matcher that was built again would get a new name.
        names = vars(sys.modules["igla.spark"]).setdefault("_names", weakref.WeakKeyDictionary())
        return pa.array([f"{os.getpid()} {names.setdefault(matcher, uuid.uuid4())}"] * len(counts))

    matcher, seen = igla.Matcher(["7"]), set()
    numbers = spark.range(0, 2000, 1, 8).select(sql.col("id").cast("string"))
    for _ in range(2):
        seen |= {row[0] for row in numbers.select(built(igla.spark.count(matcher, "id"))).collect()}
        # A job that does not use the broadcast makes Spark drop it from the workers.
        assert numbers.where(igla.spark.contains(igla.Matcher(["1999"]), "id")).count() == 1
    workers = {line.split()[0] for line in seen}
    assert len(seen) == len(workers) < 16
    assert str(os.getpid()) not in workers


def test_a_wrong_argument_is_reported_at_once(spark):
    with pytest.raises(ValueError, match="for 2 patterns"):
        igla.spark.replace(igla.Matcher(["a", "b"]), "text", ["x"])


CONNECT = """if True:
    import json, sys
    from pyspark.sql import SparkSession
    import igla, igla.spark

    spark = SparkSession.builder.remote("local[2]").config(map=json.loads(sys.argv[1])).getOrCreate()
    assert "connect" in type(spark).__module__
    matcher = igla.Matcher({f"phrase {number}": number for number in range(200_000)}, whole_words=True)
    frame = spark.createDataFrame([("a phrase 7, phrase 199999",), (None,)], "text string")
    values = igla.spark.extract(matcher, "text", values=True)
    replaced = igla.spark.replace(matcher, frame.text, lambda match: str(match.value + 1))
    found = igla.spark.contains(matcher, "text", na=False)
    print(json.dumps(frame.select(values, replaced, found).collect()))
    spark.stop()
"""


def test_spark_connect(spark_home, tmp_path):
    settings = SETTINGS | {"spark.connect.grpc.binding.address": "127.0.0.1"}
    printed = subprocess.check_output([sys.executable, "-c", CONNECT, json.dumps(settings)], cwd=tmp_path)
    assert json.loads(printed.splitlines()[-1]) == [[[7, 199999], "a 8, 200000", True], [None, None, False]]


def test_the_manual(spark):
    examples.check("spark.md", spark=spark)


def test_the_manuals_job_with_a_million_phrases(spark_home, tmp_path):
    (job,) = examples.blocks("spark.md", "python")
    (tmp_path / "filter.py").write_text(job)
    phrases = "".join(f"phrase number {number}\r\n" for number in range(0, 2_000_000, 2))
    (tmp_path / "phrases.txt").write_text(phrases + "\r\n", "utf-8-sig")
    texts = [f"It has Phrase Number {number * 997}." for number in range(2000)]
    pq.write_table(pa.table({"text": [*texts, None]}), tmp_path / "in.parquet")
    settings = [word for item in SETTINGS.items() for word in ("--conf", "=".join(item))]
    submit = [spark_home / "bin" / "spark-submit", "--master", MASTER, *settings]
    subprocess.run([*submit, "filter.py", "phrases.txt", "in.parquet", "out"], cwd=tmp_path, check=True)
    assert sorted(pq.read_table(tmp_path / "out")["text"].to_pylist()) == sorted(texts[::2])
