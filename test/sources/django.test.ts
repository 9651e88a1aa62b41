import { describe, expect, test } from 'vitest';
import { definitions, keys, names, project, reports } from '../inferred/support';

const MODELS = `from django.db import models
class Stamped(models.Model):
    made = models.DateTimeField(auto_now_add=True)
class Farm(models.Model):
    code = models.SlugField(primary_key=True)
class Goat(Stamped):
    nickname = models.CharField()
    weight = models.FloatField(null=True)
    farm = models.ForeignKey(Farm)
    friends = models.ManyToManyField("self")
`;
const APP = { 'herd.py': MODELS };
const HEAD = 'from herd import *\nfrom django import forms\nfrom django.db.models import Count, Sum\n';

describe('query sets', () => {
  test.each([
    ['Goat.objects.values()[0]', 'id made nickname weight farm_id'],
    ['Farm.objects.annotate(Count("goat")).values().first()', 'code goat__count'],
    ['Goat.objects.annotate(a=1).values("farm", b=2).annotate(c=3).order_by("c").get(pk=1)', 'farm b c'],
    ['list(Goat.objects.values(*("id", "weight")).filter().values("nickname")[:9])[0]', 'nickname'],
    ['Goat.objects.all().aggregate(Sum("weight"), n=Count("id"))', 'weight__sum n'],
    ['Goat.objects.values_list("id")[0]', ''],
    ['Goat.objects.in_bulk().values()[0]', ''],
  ])('%s', (code, expected) => expect(names(`${HEAD}${code}["‸"]`, APP).join(' ')).toBe(expected));

  test('a value has the type of its field, also across a relation', () => {
    const code = `${HEAD}rows = Goat.objects.all()\nfor row in rows.values("weight", "farm__code"):\n    row["‸"]`;
    expect(keys(code, APP)).toEqual(['weight: float | None', 'farm__code: str']);
  });

  test('filters in loops and branches end, and keep the keys', () => {
    const branches = 'if input(): rows = rows.filter()\nif input(): rows = rows.exclude()\n'.repeat(12);
    const code = `${HEAD}rows = Goat.objects.values("id")\nwhile input():\n    rows = rows.annotate(n=1)\n${branches}rows.first()["‸"]`;
    expect(names(code, APP)).toEqual(['id', 'n']);
  });

  test('a query set of unknown origin has the names that it is given', () => {
    expect(names('def f(farm):\n    farm.goats.filter(a=1).values("age").last()["‸"]')).toEqual(['age']);
  });

  test('definition leads to the field, and a rename is refused', () => {
    const code = `${HEAD}Goat.objects.values("weight")[0]["wei‸ght"]`;
    const { found, expected } = definitions(code, { 'herd.py': MODELS.replace('weight', '⟦weight⟧') });
    expect(found).toEqual(expected);
    expect(project(code, APP).rename('mass')).toMatch(/named for a library/);
  });
});

describe('forms', () => {
  const FORMS = `${HEAD}class Base(forms.ModelForm):
    note = forms.CharField()
    gone = forms.CharField()
class Entry(Base):
    gone = None
    litres = forms.IntegerField(required=False)
    class Meta:
        model = Goat
        exclude = ["friends", "farm"]
`;
  const FIELDS = ['nickname', 'weight', 'note', 'litres'];

  test.each([
    'Entry({}).cleaned_data["‸"]',
    '    def clean(self):\n        data = super().clean()\n        data.get("‸")',
    'class Page(View):\n    form_class = Entry\n    def form_valid(self, form):\n        form.cleaned_data["‸"]',
  ])('%s', (code) => expect(names(FORMS + code, APP)).toEqual(FIELDS));

  test('only a near miss is reported', () => {
    expect(reports(`${FORMS}data = Entry().cleaned_data\ndata["extra"], data["nicknmae"]`, APP)).toEqual([
      expect.stringMatching(/probable-typo.*"nicknmae"/),
    ]);
  });

  test('classes that inherit from each other end', () => {
    expect(
      names(`${HEAD}class A(B, forms.Form):\n    a = forms.Field()\nclass B(A): pass\nA().cleaned_data["‸"]`, APP),
    ).toEqual(['a']);
  });
});

describe('serializers', () => {
  const SERIALIZERS = `${HEAD}from rest_framework import serializers, viewsets
class Tag(serializers.Serializer):
    text = serializers.CharField(source="label")
class Out(serializers.ModelSerializer):
    tags = Tag(many=True)
    rank = serializers.SerializerMethodField()
    class Meta:
        model = Goat
        fields = ["id", "nickname", "weight", "tags", "rank"]
        read_only_fields = ["weight"]
`;

  test.each([
    'Out(data={}).validated_data["‸"]',
    '    def update(self, instance, data):\n        data.pop("‸")',
    'class Api(viewsets.ModelViewSet):\n    serializer_class = Out\n    def post(self):\n        self.get_serializer().validated_data["‸"]',
  ])('%s', (code) => expect(names(SERIALIZERS + code, APP)).toEqual(['nickname', 'tags']));

  test('a nested serializer gives dicts, under the names of their sources', () => {
    expect(keys(`${SERIALIZERS}for tag in Out().validated_data["tags"]:\n    tag["‸"]`, APP)).toEqual(['label: str']);
  });
});

test('a setting has the keys of every settings module', () => {
  const files = {
    'site/settings/base.py': 'MAIL = {"relay": {"host": "a"}}',
    'site/settings/live.py': 'MAIL = {"relay": {"port": 1}}',
    'site/other.py': 'MAIL = {"relay": {"no": 1}}',
  };
  expect(names('from django.conf import settings\nrelay = settings.MAIL["relay"]\nrelay["‸"]', files)).toEqual([
    'host',
    'port',
  ]);
});
