"""What the page asks of the studio, by subject."""

from microrip.studio.routes import charts, delivery, recipes, views

BLUEPRINTS = (recipes.routes, views.routes, charts.routes, delivery.routes)
