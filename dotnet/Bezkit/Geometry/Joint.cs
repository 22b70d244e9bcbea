namespace Bezkit
{
    /// <summary>The class of a joint, and the largest differences that were measured along it.</summary>
    public sealed class Joint
    {
        private readonly bezkit_joint_info info;

        internal Joint(bezkit_joint_info info) => this.info = info;

        /// <summary>The highest class that holds.</summary>
        public Continuity Continuity => info.continuity;

        /// <summary>The distance between the points.</summary>
        public double Gap => info.gap;

        /// <summary>The angle between the directions in which the joint is crossed, from 0 to π.</summary>
        public double Angle => info.angle;

        /// <summary>The relative difference of the first derivatives.</summary>
        public double FirstDerivative => info.first_derivative;

        /// <summary>The relative difference of the second derivatives.</summary>
        public double SecondDerivative => info.second_derivative;

        /// <summary>The relative difference of the curvature vectors. It is infinite if one is not defined.</summary>
        public double Curvature => info.curvature;
    }
}
