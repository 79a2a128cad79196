import type { BaseRecipe, DisabilityRecipe } from "./types.js";

/** The tables that the store must hold for this part of a recipe. */
export function tablesNamedIn(recipe: BaseRecipe | DisabilityRecipe): string[] {
  const places =
    "incidence" in recipe
      ? [recipe.incidence.graduation, recipe.mortality.graduation, recipe.reactivation.graduation]
      : [recipe.graduation, recipe.aggregate?.deferral, recipe.young, recipe.old];
  return [...new Set(places.flatMap((place) => place?.table ?? []))];
}
