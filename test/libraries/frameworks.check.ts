import { expect, test } from 'vitest';
import { compareKeys } from './compare-keys';

const SITE = {
  'settings.py': `INSTALLED_APPS = ["orchard"]
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
HARVEST = {"crates": {"small": 1, "large": 2}}
`,
  'orchard/__init__.py': '',
  'orchard/models.py': `from django.db import models
class Stamped(models.Model):
    seen = models.DateTimeField(auto_now=True)
    class Meta:
        abstract = True
class Plot(models.Model):
    code = models.SlugField(primary_key=True)
class Tree(Stamped):
    kind = models.CharField(max_length=9)
    height = models.FloatField(null=True)
    plot = models.ForeignKey(Plot, models.CASCADE)
    near = models.ManyToManyField("self", blank=True)
`,
};

test('Django and Django REST framework', () => {
  const program = `import os, django
os.environ["DJANGO_SETTINGS_MODULE"] = "settings"
django.setup()
from django import forms
from django.conf import settings
from django.db import connection
from django.db.models import Count, F, Max
from rest_framework import serializers
from orchard.models import Plot, Tree
with connection.schema_editor() as editor:
    editor.create_model(Plot)
    editor.create_model(Tree)
Tree.objects.create(kind="pear", plot=Plot.objects.create(code="a"))
show(Tree.objects.values()[0])
show(Plot.objects.annotate(Count("tree")).values().get())
show(Tree.objects.filter(kind="pear").values("plot", "plot__code", tall=F("height")).annotate(n=Count("id")).order_by("n").first())
show(Tree.objects.aggregate(Max("height"), n=Count("id")))
show(settings.HARVEST["crates"])
class Planting(forms.ModelForm):
    note = forms.CharField(required=False)
    class Meta:
        model = Tree
        exclude = ["near"]
form = Planting({"kind": "fig", "height": 1, "plot": "a"})
assert form.is_valid(), form.errors
show(form.cleaned_data)
class Tag(serializers.Serializer):
    text = serializers.CharField(source="label")
class Input(serializers.ModelSerializer):
    tags = Tag(many=True)
    rank = serializers.SerializerMethodField()
    class Meta:
        model = Tree
        fields = ["id", "seen", "kind", "height", "tags", "rank"]
        read_only_fields = ["height"]
given = Input(data={"id": 5, "kind": "fig", "height": 1, "tags": [{"text": "a"}]})
assert given.is_valid(), given.errors
show(given.validated_data)
show(given.validated_data["tags"][0])
`;
  expect(compareKeys(program, SITE)).toEqual([]);
});

test('LangGraph', () => {
  const program = `from typing import Annotated, TypedDict
from langgraph.graph import StateGraph, add_messages
from langgraph.types import Command
class Chat(TypedDict):
    topic: str
    draft: str
    messages: Annotated[list[dict], add_messages]
class Reply(TypedDict):
    draft: str
def write(state):
    return {"draft": state["topic"]}
def check(state):
    show(state)
    return Command(update={"messages": "done"})
builder = StateGraph(Chat, input_schema=Chat)
builder.add_node(write)
builder.add_node("check", check)
builder.add_edge("write", "check")
builder.set_entry_point("write")
result = builder.compile().invoke({"topic": "a", "messages": "hello"})
show(result)
short = StateGraph(Chat, output_schema=Reply).add_node(write).set_entry_point("write").compile()
start = {"topic": "a"}
show(short.invoke(start))
if __name__ == "never":
    builder.compile().invoke({"topic": 1})
`;
  expect(compareKeys(program)).toEqual([expect.stringMatching(/^wrong-value: "topic"/)]);
});
