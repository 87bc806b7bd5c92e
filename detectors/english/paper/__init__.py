"""The three detectors of Tanimoto and Ohta, "検索エンジンを用いた英文動詞誤り検出システム".

Hits are the corpus's document counts, where the paper asked a web search engine.
"""
