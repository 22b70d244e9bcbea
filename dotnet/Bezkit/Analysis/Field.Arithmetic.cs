using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    public sealed unsafe partial class Field
    {
        /// <summary>The sum.</summary>
        public static Field operator +(Field left, Field right) => Combine(left, Operation.Sum, right);

        /// <summary>The difference.</summary>
        public static Field operator -(Field left, Field right) => Combine(left, Operation.Difference, right);

        /// <summary>The product by component, or that of a scalar and a vector.</summary>
        public static Field operator *(Field left, Field right) => Combine(left, Operation.Product, right);

        /// <summary>The quotient by a scalar that vanishes nowhere in the domain.</summary>
        public static Field operator /(Field left, Field right) => Combine(left, Operation.Quotient, right);

        /// <summary>The dot product.</summary>
        public Field Dot(Field other) => Combine(this, Operation.Dot, Required(other, nameof(other)));

        /// <summary>The cross product: a vector in three dimensions, and a scalar in two.</summary>
        public Field Cross(Field other) => Combine(this, Operation.Cross, Required(other, nameof(other)));

        /// <summary>Multiplies every coordinate by a factor, and adds a term.</summary>
        public Field Scale(double factor, double term = 0)
        {
            End(bezkit_field_scale(Begin(), Handle, factor, term, out var result));
            return new Field(result);
        }

        /// <summary>One coordinate, as a scalar field.</summary>
        public Field Component(int index)
        {
            End(bezkit_field_component(Begin(), Handle, Whole(index, nameof(index)), out var result));
            return new Field(result);
        }

        /// <summary>The same field at a higher degree. Without one for v, it is the same as in u.</summary>
        public Field Elevate(int degree, int? degreeV = null)
        {
            End(bezkit_field_elevate(
                Begin(), Handle, Whole(degree, nameof(degree)), Whole(degreeV ?? degree, nameof(degreeV)),
                out var result));
            return new Field(result);
        }

        /// <summary>A partial derivative, by the spline's own parameters.</summary>
        public Field Derivative(int orderU = 1, int orderV = 0)
        {
            End(bezkit_field_derivative(
                Begin(), Handle, Whole(orderU, nameof(orderU)), Whole(orderV, nameof(orderV)), out var result));
            return new Field(result);
        }

        /// <summary>The derivative along a direction, which has a number for each parameter.</summary>
        public Field DirectionalDerivative(params double[] direction)
        {
            End(bezkit_field_directional_derivative(
                Begin(), Handle, direction, Required(direction, nameof(direction)).Length, out var result));
            return new Field(result);
        }

        /// <summary>The antiderivative of a polynomial field that is zero at the start of an axis.</summary>
        public Field Antiderivative(int axis = 0)
        {
            End(bezkit_field_antiderivative(Begin(), Handle, Whole(axis, nameof(axis)), out var result));
            return new Field(result);
        }

        /// <summary>The integral of a polynomial field over its domain. A triangle has the area 1/2.</summary>
        public double[] Integral() => Fetch<double>(
            (buffer, capacity, size) => bezkit_field_integral(Begin(), Handle, buffer, capacity, size), Dimension);

        private static Field Combine(Field left, Operation operation, Field right)
        {
            End(bezkit_field_combine(
                Begin(), Required(left, nameof(left)).Handle, operation, Required(right, nameof(right)).Handle,
                out var result));
            return new Field(result);
        }
    }
}
